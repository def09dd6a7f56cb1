#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/rhythm/neural/model.h"
#include "firmware/rhythm/neural/verdict.h"

namespace tactus::fw::neural {

// The causal network. A thin fast part runs every frame; dilated convolutions and a gated recurrent unit, every second.
class Network {
 public:
  explicit Network(Model model = {});

  // Gives the log odds of a beat, a downbeat and an onset.
  std::array<float, kActivations> Update(std::span<const int16_t, kFeatureCount> features);

  // Null unless the latest frame completed a step.
  const Verdict* verdict() const { return frames_ % 2 == 0 ? &verdict_ : nullptr; }

 private:
  using Trunk = std::array<int16_t, kLargestShape.trunk>;

  void Convolve(int16_t* trunk);
  void Judge();

  ModelShape shape_;
  std::array<DenseLayer, kLargestShape.layers()> layers_{};
  uint32_t frames_ = 0;
  std::array<int16_t, 2 * kLargestShape.entry> entries_{};
  // The rings of each block's earlier inputs, 1, 2, 4 and so on long, end to end.
  std::array<Trunk, (1 << kLargestShape.blocks) - 1> earlier_{};
  std::array<float, kLargestShape.memory> memory_{};
  std::array<int16_t, kLargestShape.memory + kLargestShape.trunk> summary_{};  // the memory, then the trunk
  std::array<float, kRowsAtOnce> expected_{};  // the memory's share of the next two frames' outputs
  Verdict verdict_{};
};

}  // namespace tactus::fw::neural
