#pragma once

#include "harness/learn/network/beat_network.h"
#include "harness/learn/network/decoder_loss.h"

namespace tactus::learn {

// What the beat network is trained for: the decoder's loss, and a cross-entropy for each of its other outputs.
class BeatLoss {
 public:
  // The loss is that of the whole; the other sums are the decoder's.
  DecoderLoss::Sums Measure(const Batch& batch, const Outputs& outputs);
  const Outputs& slopes() const { return slopes_; }

 private:
  double OfBelief(const Batch& batch, const Outputs& outputs);
  double OfEvidenceSize(const Batch& batch, const Outputs& outputs);
  double OfYesOrNo(const Batch& batch, const Outputs& outputs);

  DecoderLoss decoder_;
  Outputs slopes_;
  Matrix belief_odds_, wanted_, odds_;
};

}  // namespace tactus::learn
