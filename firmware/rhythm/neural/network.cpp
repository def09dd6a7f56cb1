#include "firmware/rhythm/neural/network.h"

#include <algorithm>
#include <bit>

#include "firmware/base/math.h"

namespace tactus::fw::neural {
namespace {

// Within 0.0002 of tanh, at a third of its cost.
constexpr float RationalTanh(float x) {
  const float limited = Clamp(x, -4.97F, 4.97F), square = limited * limited;
  return limited * (135135 + square * (17325 + square * (378 + square))) /
         (135135 + square * (62370 + square * (3150 + square * 28)));
}

constexpr float RationalSigmoid(float x) { return 0.5F + 0.5F * RationalTanh(0.5F * x); }

}  // namespace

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
  auto gates = kWeights.gates(trunk);
  const auto fed_back = kWeights.recurrent(std::span(summary_).first<kMemoryUnits>());
  for (size_t i = 0; i < 2 * kMemoryUnits; ++i) gates[i] = RationalSigmoid(gates[i] + fed_back[i]);
  for (size_t i = 0; i < kMemoryUnits; ++i) {
    const float reset = gates[i], update = gates[kMemoryUnits + i];
    memory_[i] =
        Lerp(RationalTanh(gates[2 * kMemoryUnits + i] + reset * fed_back[2 * kMemoryUnits + i]), memory_[i], update);
    summary_[i] = ToSteps(memory_[i]);
  }
  std::ranges::copy(trunk, summary_.begin() + kMemoryUnits);
}

}  // namespace tactus::fw::neural
