#include "firmware/rhythm/neural/network.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <bit>
#include <cstdint>
#include <vector>

#include "firmware/rhythm/neural/bar_network.h"

namespace tactus::fw::neural {
namespace {

template <typename Value>
std::vector<Value> AnyValues(size_t count) {
  return *rc::gen::container<std::vector<Value>>(count, rc::gen::resize(100, rc::gen::arbitrary<Value>()));
}

RC_GTEST_PROP(DenseLayer, BothKernelsGiveTheProductInTheStatedLayout, ()) {
  const size_t rows = kRowsAtOnce * *rc::gen::inRange<size_t>(1, 4);
  const size_t columns = kColumnsAtOnce * *rc::gen::inRange<size_t>(1, 5);
  const auto weights = AnyValues<int8_t>(rows * columns);
  const auto inputs = AnyValues<int16_t>(columns);
  std::vector<int32_t> expected(rows), fast(rows), portable(rows);
  for (size_t row = 0; row < rows; ++row) {
    for (size_t column = 0; column < columns; ++column) {
      const size_t block = row / 8 * 8 * columns + column / 2 * 16;
      expected[row] += weights[block + 4 * (row % 4) + 2 * (column % 2) + row % 8 / 4] * inputs[column];
    }
  }
  MultiplyRows(weights.data(), rows, columns, inputs.data(), fast.data());
  MultiplyRowsPortably(weights.data(), rows, columns, inputs.data(), portable.data());
  RC_ASSERT(fast == expected);
  RC_ASSERT(portable == expected);
#if defined(__SSE2__)
  std::vector<int32_t> without_avx2(rows);
  MultiplyRowsWithSse2(weights.data(), rows, columns, inputs.data(), without_avx2.data());
  RC_ASSERT(without_avx2 == expected);
#endif
}

TEST(DenseLayer, ActivationsRoundToTheNearestStepAndSaturate) {
  EXPECT_EQ(ToSteps(1), 512);
  EXPECT_EQ(ToSteps(-0.6F / 512), -1);
  EXPECT_EQ(ToSteps(0.4F / 512), 0);
  EXPECT_EQ(ToSteps(1e9F), 63 * 512);
  EXPECT_EQ(ToSteps(-1e9F), -63 * 512);
}

TEST(Network, GivesAVerdictAfterEverySecondFrame) {
  Network network;
  for (int frame = 0; frame < 6; ++frame) {
    network.Update(std::array<int16_t, kFeatureCount>{});
    EXPECT_EQ(network.verdict() != nullptr, frame % 2 == 1);
  }
}

// export.py computes these with the unrounded network, so a fault in rounding, layout or wiring shows here.
TEST(Network, AgreesWithTheNetworkThatWasTrained) {
  Network network;
  std::array<float, kActivations> log_odds{};
  for (size_t frame = 0; frame < TrainedAnswer::kFrames; ++frame) {
    std::array<int16_t, kFeatureCount> features{};
    for (size_t i = 0; i < features.size(); ++i)
      features[i] = static_cast<int16_t>((frame * 7 + i * 13) % 16 + (frame % 30 == 3 ? 60 : 0));
    log_odds = network.Update(features);
  }
  const auto verdict = std::bit_cast<std::array<float, sizeof(Verdict) / sizeof(float)>>(*network.verdict());
  for (size_t i = 0; i < kActivations; ++i) EXPECT_NEAR(log_odds[i], kTrainedAnswer.fast[i], 0.25) << i;
  for (size_t i = 0; i + 1 < verdict.size(); ++i) EXPECT_NEAR(verdict[i], kTrainedAnswer.slow[i], 0.25) << i;
}

TEST(BarNetwork, AgreesWithTheNetworkThatWasTrained) {
  BarNetwork network;
  std::array<float, kRowsAtOnce> log_odds{};
  for (size_t beat = 0; beat < 10; ++beat) {
    BeatSummary::Values values{};
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = static_cast<int16_t>((beat * 7 + i * 13) % 16 + (beat % 4 == 1 ? 20 : 0));
    log_odds = network.Update(values);
  }
  for (size_t place = 0; place < kBarPlaces; ++place)
    EXPECT_NEAR(log_odds[place], kTrainedBarAnswer[place], 0.25) << place;
}

}  // namespace
}  // namespace tactus::fw::neural
