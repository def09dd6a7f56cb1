#include "firmware/rhythm/neural/network.h"

#include <algorithm>
#include <bit>

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"
#include "firmware/rhythm/neural/gated_memory.h"

namespace tactus::fw::neural {

static_assert(sizeof(Verdict) == kLargestShape.SizeOf(kSlow).rows() * sizeof(float));

Network::Network(Model model) : shape_(model.shape()) {
  for (size_t layer = 0; layer < shape_.layers(); ++layer) layers_[layer] = model.layer(layer);
}

TACTUS_VECTORISED
std::array<float, kActivations> Network::Update(std::span<const int16_t, kFeatureCount> features) {
  const size_t half = frames_++ % 2;
  int16_t* const entry = &entries_[half * shape_.entry];
  std::array<float, kLargestShape.entry> sums;
  layers_[kEntry](features.data(), sums.data());
  std::transform(sums.begin(), sums.begin() + shape_.entry, entry, [](float sum) { return ToSteps(Max(sum, 0)); });

  layers_[kFast](entry, sums.data());
  std::array<float, kActivations> log_odds{};
  for (size_t i = 0; i < kActivations; ++i) log_odds[i] = sums[i] + expected_[half * kActivations + i];

  if (half == 1) {
    int16_t* const trunk = &summary_[shape_.memory];
    Convolve(trunk);
    UpdateMemory(layers_[kGates], layers_[kRecurrent], trunk, memory_, summary_.data());
    Judge();
  }
  return log_odds;
}

void Network::Convolve(int16_t* trunk) {
  const size_t units = shape_.trunk;
  std::array<float, kLargestShape.trunk> sums, change;
  layers_[kMerge](entries_.data(), sums.data());
  std::transform(sums.begin(), sums.begin() + units, trunk, ToSteps);
  for (size_t block = 0, dilation = 1; block < shape_.blocks; ++block, dilation *= 2) {
    Trunk& earlier = earlier_[dilation - 1 + (frames_ / 2 & (dilation - 1))];
    std::array<int16_t, 2 * kLargestShape.trunk> both;
    std::copy_n(trunk, units, std::copy_n(earlier.begin(), units, both.begin()));
    std::copy_n(trunk, units, earlier.begin());
    layers_[kFirstBlock + block](both.data(), change.data());
    for (size_t i = 0; i < units; ++i) trunk[i] = ToSteps(sums[i] += Max(change[i], 0));
  }
}

void Network::Judge() {
  std::array<float, sizeof(Verdict) / sizeof(float)> values{};
  layers_[kSlow](summary_.data(), values.data());
  verdict_ = std::bit_cast<Verdict>(values);
  layers_[kExpectation](summary_.data(), expected_.data());
}

}  // namespace tactus::fw::neural
