#include "firmware/rhythm/neural/network.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cstdint>
#include <vector>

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

}  // namespace
}  // namespace tactus::fw::neural
