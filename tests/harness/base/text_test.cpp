#include "harness/base/text.h"

#include <gmock/gmock.h>

#include "harness/base/table.h"

namespace tactus {
namespace {

TEST(Text, SplitTrimsAndDropsEmptyPieces) {
  EXPECT_THAT(Split(" a, b ,,c,", ','), ::testing::ElementsAre("a", "b", "c"));
}

TEST(Text, OnlyAWholeFiniteNumberParses) {
  EXPECT_EQ(ParseNumber("+1.5e2"), 150);
  EXPECT_EQ(ParseNumber("-.25"), -0.25);
  for (const char* text : {"", "nan", "inf", "1e999", "1.5s", " 1", "+-1", "0x10", "1,5"})
    EXPECT_FALSE(ParseNumber(text)) << text;
}

TEST(Text, SuggestsOnlyANearWord) {
  const std::vector<std::string> names = {"bayesacf", "bayesft", "cbssthresh"};
  EXPECT_EQ(DidYouMean("BayesAFC", names), " Did you mean 'bayesacf'?");
  EXPECT_EQ(DidYouMean("volume", names), "");
}

TEST(Text, DurationsUseAFittingUnit) {
  EXPECT_EQ(FormatDuration(44.6), "45 s");
  EXPECT_EQ(FormatDuration(720), "12 min");
  EXPECT_EQ(FormatDuration(11100), "3 h 05 min");
}

TEST(Table, AlignsNumbersRightAndDisarmsEscapes) {
  Table table({"track", "F1"});
  table.AddRow({"é\x1B[2J", "0.5"});
  table.AddRow({"b", "-"});
  EXPECT_EQ(table.ToString(), "track   F1\né?[2J  0.5\nb        -\n");
}

}  // namespace
}  // namespace tactus
