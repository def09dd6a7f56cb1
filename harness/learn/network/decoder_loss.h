#pragma once

#include <cstddef>
#include <vector>

#include "firmware/rhythm/neural/beat_grid.h"
#include "harness/learn/network/targets.h"

namespace tactus::learn {

// How little the decoder, given the network's evidence, believes in the right tempo and phase.
class DecoderLoss {
 public:
  struct Sums {
    double loss = 0;
    double right_belief = 0;  // over the strides whose beat is known, each by its weight
    double weight = 0;
  };

  // `evidence` and `slopes` have a row for each of the batch's, and the columns of an Opinion. Adds to `slopes`.
  Sums Measure(const Batch& batch, ConstView evidence, View slopes);

 private:
  void Spread(ConstView evidence);
  void Filter();
  void FilterBackward(const Batch& batch, size_t clip, Sums& sums);
  void Gather(View slopes);

  Matrix terms_;   // for each stride: the evidence of its steps, harmonic by harmonic
  Matrix rows_;    // for each wave, and then the level: its strength in each tempo of each stride
  Matrix states_;  // for each tempo of each stride: the log likelihoods, then the beliefs, then their slopes
  Matrix priors_;  // the same: the beliefs before the evidence
  Matrix row_slopes_;
};

}  // namespace tactus::learn
