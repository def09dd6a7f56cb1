#include "harness/score/moments.h"

#include <gtest/gtest.h>

namespace tactus::testing {
namespace {

TEST(Moments, CountEachSlipWhereItHappenedAndNothingThatIsUnscored) {
  Labels labels{.unscored = {{140, 150}}};
  Events events;
  for (int second = 100; second < 150; ++second) {
    labels.beats_s.push_back(second);
    // Early enough to fall before a cut, and for five seconds off the beat.
    events.beats.push_back({second + (second >= 125 && second < 130 ? 0.5 : -0.03)});
  }
  const std::vector<Moment> moments = ScoreMoments(labels, {99.5, 145}, events);
  ASSERT_EQ(moments.size(), 3U);
  EXPECT_EQ(moments[2].window, (Window{134.5, 145}));
  EXPECT_EQ(std::vector({moments[0].hits, moments[0].misses, moments[0].false_beats}), std::vector<size_t>({15, 0, 0}));
  EXPECT_EQ(std::vector({moments[1].hits, moments[1].misses, moments[1].false_beats}), std::vector<size_t>({10, 5, 5}));
  EXPECT_EQ(moments[2].hits, 5U);
}

}  // namespace
}  // namespace tactus::testing
