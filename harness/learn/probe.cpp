#include "harness/learn/probe.h"

#include "harness/base/parallel.h"
#include "harness/learn/network/beat_loss.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {

Probe::Probe(const SceneMixer& mixer, size_t groups, uint64_t seed) : groups_(mixer.music.empty() ? 0 : groups) {
  ParallelFor(groups_.size(), [&](size_t index) {
    const NoDenormals quickly;
    Dice dice(SubSeed(seed, index));
    for (Example& example : groups_[index]) example = Hear(dice, mixer.MixParty(dice));
  });
}

double Probe::RightBelief(const Layers& layers) const {
  std::vector<DecoderLoss::Sums> sums(groups_.size());
  ParallelFor(groups_.size(), [&](size_t index) {
    const NoDenormals quickly;
    const Batch batch = BatchOf(groups_[index]);
    sums[index] = BeatLoss().Measure(batch, BeatNetwork().Forward(layers, batch));
  });
  double belief = 0, weight = 0;
  for (const DecoderLoss::Sums& sum : sums) belief += sum.right_belief, weight += sum.weight;
  return weight > 0 ? belief / weight : 0;
}

}  // namespace tactus::learn
