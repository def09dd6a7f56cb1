#include "firmware/rhythm/neural/network.h"

#include <algorithm>
#include <bit>

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"
#include "firmware/rhythm/neural/gated_memory.h"

namespace tactus::fw::neural {

TACTUS_VECTORISED
std::array<float, kActivations> Network::Update(std::span<const int16_t, kFeatureCount> features) {
  const size_t half = frames_++ % 2;
  const std::span<int16_t, kEntryUnits> entry(&entries_[half * kEntryUnits], kEntryUnits);
  std::ranges::transform(kWeights.entry(features), entry.begin(), [](float sum) { return ToSteps(Max(sum, 0)); });

  const auto heard = kWeights.fast(entry);
  std::array<float, kActivations> log_odds{};
  for (size_t i = 0; i < kActivations; ++i) log_odds[i] = heard[i] + expected_[half * kActivations + i];

  if (half == 1) {
    Remember(Convolve());
    verdict_ = std::bit_cast<Verdict>(kWeights.slow(summary_));
    expected_ = kWeights.expectation(std::span(summary_).first<kMemoryUnits>());
  }
  return log_odds;
}

Network::Trunk Network::Convolve() {
  std::array<float, kTrunkUnits> sums = kWeights.merge(entries_);
  Trunk trunk;
  std::ranges::transform(sums, trunk.begin(), ToSteps);
  size_t dilation = 1;
#pragma GCC unroll 1
  for (const auto* block : {&kWeights.block0, &kWeights.block1, &kWeights.block2, &kWeights.block3}) {
    Trunk& earlier = earlier_[dilation - 1 + (frames_ / 2 & (dilation - 1))];
    std::array<int16_t, 2 * kTrunkUnits> both;
    std::ranges::copy(trunk, std::ranges::copy(earlier, both.begin()).out);
    earlier = trunk;
    const auto change = (*block)(both);
    for (size_t i = 0; i < kTrunkUnits; ++i) trunk[i] = ToSteps(sums[i] += Max(change[i], 0));
    dilation *= 2;
  }
  return trunk;
}

void Network::Remember(const Trunk& trunk) {
  const auto steps = std::span(summary_).first<kMemoryUnits>();
  UpdateMemory<kMemoryUnits>(kWeights.gates(trunk), kWeights.recurrent(steps), memory_, steps);
  std::ranges::copy(trunk, summary_.begin() + kMemoryUnits);
}

}  // namespace tactus::fw::neural
