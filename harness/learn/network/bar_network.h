#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "harness/learn/network/recurrence.h"

namespace tactus::learn {

// There is a row for each beat of each clip: through the clips, and then through time.
struct BarBatch {
  size_t clips = 0;
  Matrix summaries;            // see fw::neural::BeatSummary
  std::vector<int8_t> places;  // of the beat after each, as the network counts them, or kUnknown
};

// The network of firmware/rhythm/neural/bar_network.h, in floats and with its gradient.
class BarNetwork {
 public:
  // The log odds of each place.
  const Matrix& Forward(const Layers& layers, const BarBatch& batch);
  // Runs the network, adds to `gradients`, and returns the loss: the cross-entropy of the places.
  double Learn(const Layers& layers, const BarBatch& batch, Layers& gradients);

 private:
  Matrix entries_, entry_slopes_;
  Recurrence recurrence_;
  Matrix odds_;
};

}  // namespace tactus::learn
