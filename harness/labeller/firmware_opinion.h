#pragma once

#include <memory>
#include <span>
#include <vector>

#include "harness/labeller/network.h"

namespace tactus::labeller {

// The firmware's own network, which hears the track at several speeds. It is causal and small, but was trained another
// way on other features, so it seldom errs where the labeller's network does. No setting of the firmware has a say.
class FirmwareOpinion {
 public:
  FirmwareOpinion();
  ~FirmwareOpinion();

  void Add(std::span<const float> samples);

  // Both add log odds of phase and tempo to a belief for each row. Evidence is what each moment tells, and is to be
  // summed along a path; belief is from all that the network has heard until then.
  void AddEvidence(std::span<Belief> opinion) const;
  void AddBelief(std::span<Belief> opinion) const;

 private:
  class Ear;

  std::vector<std::unique_ptr<Ear>> ears_;
};

}  // namespace tactus::labeller
