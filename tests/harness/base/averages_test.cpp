#include "harness/base/averages.h"

#include <gtest/gtest.h>

namespace tactus {
namespace {

TEST(Averages, TheMedianOfAnEvenNumberLiesBetweenTheMiddleTwo) {
  EXPECT_EQ(MedianOf({9, 1, 2}), 2);
  EXPECT_EQ(MedianOf({9, 4, 1, 2}), 3);
  EXPECT_EQ(MedianOf({7}), 7);
}

TEST(Averages, AreZeroForNoValues) {
  EXPECT_EQ(MedianOf({}), 0);
  EXPECT_EQ(MeanOf({}), 0);
  EXPECT_EQ(MeanOf(std::vector<double>{9, 4, 1, 2}), 4);
}

}  // namespace
}  // namespace tactus
