#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/rhythm/neural/features.h"

namespace tactus::fw::neural {

// What the bar network sees of each beat: the features in each quarter of it, and how like earlier beats its notes are.
// Training calls this same code, and a change to it is a new kFeaturesVersion.
class BeatSummary {
 public:
  static constexpr size_t kQuarters = 4;
  static constexpr size_t kPooled = Features::kCount / 4 + 1;  // the features in fours, and the word on downbeats
  static constexpr std::array<size_t, 6> kBeatsBack = {1, 2, 3, 4, 6, 8};
  static constexpr size_t kCount = kQuarters * kPooled + 2 * kBeatsBack.size();
  using Values = std::array<int16_t, kCount>;  // on the scale of the features

  // Call once a frame. `after_downbeat` is from the network's latest verdict.
  void Listen(std::span<const int16_t> features, std::span<const int16_t> notes, float after_downbeat, float phase);
  // Of the beat that has just ended.
  Values Finish();

 private:
  static constexpr size_t kNotes = PitchFeatures::kPitchClasses;
  static_assert(kNotes == PitchFeatures::kBassBins);
  // Has a mean of 0 and a length of 127 at most.
  using Chord = std::array<int8_t, kNotes>;

  std::array<std::array<float, kPooled>, kQuarters> sums_{};
  std::array<float, kQuarters> frames_{};
  std::array<float, 2 * kNotes> notes_{};
  std::array<std::array<Chord, kBeatsBack.back()>, 2> earlier_{};  // the harmony and the bass, newest first
};

}  // namespace tactus::fw::neural
