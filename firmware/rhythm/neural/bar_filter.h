#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/base/math.h"

namespace tactus::fw::neural {

// Which beat of a bar of three or four this is: a hidden Markov model that takes one step a beat.
class BarFilter {
 public:
  // Of a downbeat, when nothing is known.
  static constexpr float kUsualLogOdds = -1.1F;

  // `log_odds` are that the beat now ending began a bar. Moves on to the next beat.
  void Advance(float log_odds) {
    constexpr float kSlipChance = 0.02F;
    const float ratio = Exp(Clamp(log_odds - kUsualLogOdds, -3, 3) * 0.6F);
    belief_[0] *= ratio;
    belief_[kFirstOfThree] *= ratio;
    const float total = SumOf(belief_.size(), [&](size_t state) { return belief_[state]; });
    const auto before = belief_;
    constexpr std::array<uint8_t, 7> kEarlier = {3, 0, 1, 2, 6, 4, 5};
    for (size_t state = 0; state < belief_.size(); ++state)
      belief_[state] = Lerp(before[kEarlier[state]] / total, kPrior[state], kSlipChance);
  }

  // 1 is the downbeat.
  uint8_t beat_in_bar() const {
    const auto state = static_cast<size_t>(std::ranges::max_element(belief_) - belief_.begin());
    return static_cast<uint8_t>(1 + state % kFirstOfThree);
  }

 private:
  static constexpr size_t kFirstOfThree = 4;
  static constexpr std::array<float, 7> kPrior = {0.22F, 0.22F, 0.22F, 0.22F, 0.04F, 0.04F, 0.04F};

  std::array<float, 7> belief_ = kPrior;
};

}  // namespace tactus::fw::neural
