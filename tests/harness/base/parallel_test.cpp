#include "harness/base/parallel.h"

#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

namespace tactus {
namespace {

TEST(ParallelFor, VisitsEachIndexOnce) {
  std::vector<int> visits(1000);
  ParallelFor(visits.size(), [&](size_t index) { ++visits[index]; });
  EXPECT_THAT(visits, ::testing::Each(1));
}

TEST(ParallelFor, RethrowsTheEarliestFailure) {
  const auto fail_from_seven = [](size_t index) {
    if (index >= 7) throw std::runtime_error(std::to_string(index));
  };
  EXPECT_THAT([&] { ParallelFor(100, fail_from_seven); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::StrEq("7")));
}

}  // namespace
}  // namespace tactus
