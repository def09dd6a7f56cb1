#include "harness/learn/gradients.h"

#include <algorithm>
#include <atomic>
#include <functional>

#include "harness/base/parallel.h"
#include "harness/learn/examples/augment.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {

Gradients::Gradients(const fw::neural::ModelShape& shape) : workspaces_(std::min(ThreadCount(), kParts)) {
  parts_.fill(ZeroLayers(shape));
}

template <typename Work>
const Layers& Gradients::Mean(uint64_t seed, const Work& work) {
  std::atomic<size_t> next = 0;
  ParallelFor(workspaces_.size(), [&](size_t core) {
    const NoDenormals quickly;
    for (size_t part = next++; part < kParts; part = next++) {
      for (Layer& layer : parts_[part]) layer.Clear();
      Dice dice(SubSeed(seed, part));
      work(dice, workspaces_[core], parts_[part]);
    }
  });
  for (size_t layer = 0; layer < parts_[0].size(); ++layer) {
    const std::span<float> mean = parts_[0][layer].values();
    for (size_t part = 1; part < kParts; ++part)
      std::ranges::transform(mean, parts_[part][layer].values(), mean.begin(), std::plus());
    for (float& slope : mean) slope /= kParts;
  }
  return parts_[0];
}

const Layers& Gradients::OfBeats(const Layers& layers, const Pool& pool, uint64_t seed) {
  return Mean(seed, [&](Dice& dice, Workspace& space, Layers& gradients) {
    space.batch.Resize(kGroupClips, kCroppedSteps);
    for (size_t clip = 0; clip < kGroupClips; ++clip) PutAugmented(dice, pool.Draw(dice), clip, space.batch);
    space.loss.Measure(space.batch, space.beats.Forward(layers, space.batch));
    space.beats.Backward(layers, space.batch, space.loss.slopes(), gradients);
  });
}

const Layers& Gradients::OfBars(const Layers& layers, const std::vector<BarExample>& examples, uint64_t seed) {
  constexpr size_t kBarClips = 15;
  return Mean(seed, [&](Dice& dice, Workspace& space, Layers& gradients) {
    space.bars.Learn(layers, DrawBarBatch(dice, examples, kBarClips), gradients);
  });
}

}  // namespace tactus::learn
