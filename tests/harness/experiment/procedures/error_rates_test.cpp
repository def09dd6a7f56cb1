// Many seeded experiments with a known truth. Each test prints the figures that docs/experiments.md gives.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>

#include "harness/experiment/procedures/verdict.h"
#include "tests/harness/experiment/procedures/synthetic_rig.h"

namespace tactus::testing {
namespace {

constexpr int kExperiments = 1000;

struct Design {
  const char* name;
  Contest::Pace pace;
  size_t values;
  size_t tracks;
  size_t devices;
  int repeats;
  int null_experiments = kExperiments;  // two values use all of the 5 %, so they need more
};

struct Rates {
  double winners = 0;
  double best_leads = 0;
  double best_wins = 0;
  double gain_covered = 0;
  double f1_covered = 0;
  double plays = 0;
};

// `gains` is by value; the first is the default.
Rates MeasureRates(const Design& design, const std::vector<double>& gains, int experiments) {
  std::vector<Configuration> candidates(1);
  for (size_t value = 1; value < design.values; ++value) candidates.push_back({{"count", std::to_string(value)}});
  const size_t best = std::ranges::max_element(gains) - gains.begin();
  const auto covers = [](const Interval& interval, double truth) {
    return interval.low <= truth && truth <= interval.high;
  };
  Rates rates;
  for (int seed = 0; seed < experiments; ++seed) {
    SyntheticRig rig("multi-sweep", seed, design.tracks, design.devices);
    rig.spec().repeats = design.repeats;
    rig.truth = [&](const Configuration& c) { return 0.5 + gains[c.empty() ? 0 : std::stoi(c.begin()->second)]; };
    const Contest contest = MakeContest(rig.setup, "count", candidates, {}, design.pace);
    RunContest(contest, rig);
    const Tally tally = contest.TallyOf(rig.takes);
    const Verdict verdict = Judge(contest, tally);
    const double share = 1.0 / experiments;
    rates.winners += share * verdict.winner.has_value();
    rates.best_wins += share * (verdict.winner == best);
    rates.best_leads += share * (verdict.leader == best && verdict.gains[best].mean > 0);
    rates.gain_covered += share * covers(GainInterval(contest, verdict.gains[1]), gains[1]);
    rates.f1_covered += share * covers(tally.Mean(0, &Scores::f1).IntervalAt(), 0.5 + rig.MeanDeviceEffect());
    rates.plays += share * rig.plays;
  }
  std::printf("%s: winner %.3f, best leads %.3f, best wins %.3f, gain covered %.3f, F1 covered %.3f, plays %.1f\n",
              design.name, rates.winners, rates.best_leads, rates.best_wins, rates.gain_covered, rates.f1_covered,
              rates.plays);
  return rates;
}

void ExpectCoverage(double rate) {
  EXPECT_GE(rate, 0.93);
  EXPECT_LE(rate, 0.97);
}

class WithNoTrueDifference : public ::testing::TestWithParam<Design> {};

TEST_P(WithNoTrueDifference, AWinnerIsRareAndIntervalsCover) {
  const int experiments = GetParam().null_experiments;
  const Rates rates = MeasureRates(GetParam(), std::vector<double>(GetParam().values), experiments);
  EXPECT_LE(rates.winners, kAlpha + 2 * std::sqrt(kAlpha * (1 - kAlpha) / experiments));
  ExpectCoverage(rates.gain_covered);
  ExpectCoverage(rates.f1_covered);
}

INSTANTIATE_TEST_SUITE_P(Designs, WithNoTrueDifference,
                         ::testing::Values(Design{"Sweep", Contest::Pace::kOnceEach, 4, 25, 4, 1},
                                           Design{"TwoValues", Contest::Pace::kOnceEach, 2, 12, 4, 1,
                                                  10 * kExperiments},
                                           Design{"Race", Contest::Pace::kRace, 8, 25, 4, 2},
                                           Design{"Compare", Contest::Pace::kDuel, 2, 25, 4, 2, 3 * kExperiments}),
                         [](const auto& design) { return design.param.name; });

TEST(FewTracks, ErrOnTheSideOfCaution) {
  const Rates rates = MeasureRates({"Five tracks", Contest::Pace::kOnceEach, 3, 5, 4, 1}, {0, 0, 0}, kExperiments);
  EXPECT_LE(rates.winners, kAlpha);
  EXPECT_GE(rates.gain_covered, 0.95);
}

TEST(SequentialComparison, StopsEarlyAndStillCoversATrueGain) {
  const Rates rates = MeasureRates({"Compare, gain 0.1", Contest::Pace::kDuel, 2, 25, 4, 1}, {0, 0.1}, kExperiments);
  EXPECT_GT(rates.best_wins, 0.95);
  EXPECT_LT(rates.plays, 18);
  ExpectCoverage(rates.gain_covered);
}

TEST(Racing, FindsTheBestAsOftenAsTheFullSweepInHalfThePlays) {
  const std::vector<std::vector<double>> truths = {{0, 0.03, 0.06, 0.08, 0.06, 0.02, -0.03, -0.1},
                                                   {0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14},
                                                   {0, 0, 0, 0, 0, 0.08, 0, 0}};
  for (const std::vector<double>& gains : truths) {
    const Rates full = MeasureRates({"Full sweep", Contest::Pace::kOnceEach, 8, 25, 4, 2}, gains, 500);
    const Rates race = MeasureRates({"Race", Contest::Pace::kRace, 8, 25, 4, 2}, gains, 500);
    EXPECT_GE(race.best_leads, full.best_leads - 0.05);
    EXPECT_GE(race.best_wins, full.best_wins - 0.05);
    EXPECT_LE(race.plays, full.plays / 2);
  }
}

}  // namespace
}  // namespace tactus::testing
