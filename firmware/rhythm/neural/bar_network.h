#pragma once

// Counts bars with a recurrent network that takes one step a beat, as in Krebs, Böck, Dorfer and Widmer, "Downbeat
// tracking using beat-synchronous features and recurrent neural networks" (2016). This one is causal: it foretells the
// place of the beat that is about to sound.

#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/rhythm/neural/beat_summary.h"
#include "firmware/rhythm/neural/model.h"

namespace tactus::fw::neural {

class BarNetwork {
 public:
  // The log odds of each place for the next beat. `model` must be the same each time.
  std::array<float, kRowsAtOnce> Update(Model model, const BeatSummary::Values& beat);

 private:
  std::array<float, kLargestShape.bar_memory> memory_{};
  std::array<int16_t, kLargestShape.bar_memory> memory_steps_{};
};

}  // namespace tactus::fw::neural
