#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/rhythm/neural/beat_grid.h"
#include "firmware/rhythm/neural/verdict.h"

namespace tactus::fw::neural {

struct BeatGuess {
  float tempo = 0;        // on the grid's scale, with a fraction
  float phase = 0;        // in turns, at the end of the latest step
  float probability = 0;  // that both are about right
};

struct FilterModel {
  float drift_share = 0;                    // of a tempo's belief that passes to each neighbour in a stride
  float jump_chance = 0;                    // of any new tempo and phase in a stride
  std::array<float, kTempos> tempo_bias{};  // log odds added in each stride
};

// The forward pass of a hidden Markov model over tempo and phase. Rows are kept as they will stand at the end of the
// stride, so a step is one multiplication for each state.
class BeatFilter {
 public:
  // The next step is the first of a stride, and Predict must come before it.
  bool between_strides() const { return steps_left_ == 0; }
  void Predict(const FilterModel& model);
  void Observe(const Opinion& evidence);

  // The likeliest tempo and phase. Those near `held`, which has been moved on to now, count `loyalty` times.
  BeatGuess Guess(const BeatGuess& held, float loyalty) const;
  // How likely each tempo is, against the likeliest.
  std::span<const float, kTempos> tempo_masses() const { return masses_; }

 private:
  BeatGuess GuessNear(size_t tempo, const BeatGuess& held, float loyalty) const;
  float BinsAhead(size_t tempo) const { return static_cast<float>(steps_left_) * kBinsPerStep[tempo]; }

  alignas(16) Grid belief_{};
  std::array<float, kTempos> masses_{};
  std::array<float, kTempoKnots> tempo_evidence_{};  // gathered in this stride, and applied at its end
  float largest_mass_ = 0;                           // what masses_ has been divided by
  float total_ = 1;
  uint32_t steps_left_ = 0;
};

}  // namespace tactus::fw::neural
