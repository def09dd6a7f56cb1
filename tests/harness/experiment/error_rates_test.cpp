// Many seeded experiments with a known truth. Each test prints the figures that docs/reference/statistics.md gives.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <functional>
#include <string>

#include "harness/base/random.h"
#include "harness/experiment/contest/standings.h"
#include "tests/harness/experiment/real_scores.h"

namespace tactus::testing {
namespace {

using enum Contest::Pace;

constexpr int kExperiments = 1000;

struct Design {
  const char* name;
  Contest::Pace pace;
  size_t values;
  size_t tracks;
  bool is_replay = false;
  int experiments = kExperiments;
};

struct Rates {
  double false_changes = 0;   // a value wins that is no better than the default
  double best_wins = 0;       // the best one wins
  double best_dropped = 0;    // out of a race
  double keeps = 0;           // no winner, and nothing gains more than kSmallGain
  double false_limits = 0;    // the best value gains more than "at most"
  double leader_covered = 0;  // by its interval
  double plays = 0;
  // The same by plain t intervals, to show that these tests can tell the difference.
  double plain_leader_covered = 0;
  double plain_false_limits = 0;
};

using ScoreSource = std::function<void(SyntheticRig&, const std::vector<double>& gains)>;

void GaussianScores(SyntheticRig& rig, const std::vector<double>& gains) {
  rig.truth = [gains](const Configuration& c) { return 0.5 + gains[ValueNumber(c)]; };
}
void ShuffledScores(SyntheticRig& rig, const std::vector<double>& gains) {
  UseRealScores(rig, Resampling::kShuffled, gains);
}
void CentredScores(SyntheticRig& rig, const std::vector<double>& gains) {
  UseRealScores(rig, Resampling::kCentred, gains);
}

// A value has all of its gain on a tenth of the tracks, and elsewhere `usual` and a little noise.
ScoreSource RareJumps(double usual) {
  return [usual](SyntheticRig& rig, const std::vector<double>& gains) {
    rig.noise = {0.1, 0, 0, 0.005};
    rig.spoil = [seed = rig.spec().rig.seed, gains, usual](Take& take) {
      const size_t value = ValueNumber(take.trial.candidate.settings);
      const bool jumps = SubSeed(SubSeed(seed, take.trial.track), value) % 10 == 0;
      if (value > 0) *take.scores.f1 += jumps ? 10 * gains[value] - 9 * usual : usual;
    };
  };
}

// `gains` is by value, the first being the default; those left out are 0.
Rates MeasureRates(const std::string& scores_name, const ScoreSource& use_scores, const Design& design,
                   std::vector<double> gains = {}) {
  gains.resize(design.values);
  const size_t best = std::ranges::max_element(gains) - gains.begin();
  const auto covers = [](const Interval& interval, double truth) {
    return interval.low <= truth && truth <= interval.high;
  };
  const double share = 100.0 / design.experiments;
  Rates rates;
  for (int seed = 0; seed < design.experiments; ++seed) {
    SyntheticRig rig("multi-sweep", seed, design.tracks);
    rig.SetReplay(design.is_replay);
    use_scores(rig, gains);
    const Contest contest = MakeContest(rig.setup, "count", CountedValues(design.values), {}, design.pace);
    RunContest(contest, rig);
    const Standings standings = Judge(contest, contest.TallyOf(rig.takes));
    const size_t leader = standings.leader;
    rates.false_changes += share * (standings.winner > 0 && gains[*standings.winner] <= 0);
    rates.best_wins += share * (standings.winner == best);
    rates.best_dropped += share * standings.dropped[best];
    rates.keeps += share * (!standings.winner && standings.most_gain <= kSmallGain);
    rates.false_limits += share * (standings.most_gain < gains[best]);
    rates.leader_covered += share * covers(standings.GainInterval(leader), gains[leader]);
    rates.plain_leader_covered += share * covers(standings.gains[leader].IntervalAt(), gains[leader]);
    rates.plain_false_limits += share * (standings.gains[leader].IntervalAt().high < gains[best]);
    rates.plays += static_cast<double>(rig.plays) / design.experiments;
  }
  std::printf(
      "%s; %s, %zu values, %zu tracks, best gain %.2f, %d experiments. In %%: false changes %.1f, best wins %.1f, best "
      "dropped %.1f, keeps %.1f, false limits %.1f (plain %.1f), leader covered %.1f (plain %.1f). Plays %.1f\n",
      scores_name.c_str(), design.name, design.values, design.tracks, gains[best], design.experiments,
      rates.false_changes, rates.best_wins, rates.best_dropped, rates.keeps, rates.false_limits,
      rates.plain_false_limits, rates.leader_covered, rates.plain_leader_covered, rates.plays);
  return rates;
}

class WithNoTrueDifference : public ::testing::TestWithParam<Design> {};

TEST_P(WithNoTrueDifference, AChangeIsRareAndTheLeadersIntervalCovers) {
  const std::pair<const char*, ScoreSource> sources[] = {
      {"Gaussian", GaussianScores}, {"Shuffled", ShuffledScores}, {"Centred", CentredScores}};
  for (const auto& [name, source] : sources) {
    const Rates rates = MeasureRates(name, source, GetParam());
    EXPECT_LE(rates.false_changes, 5) << name;
    EXPECT_GE(rates.leader_covered, 93) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(Designs, WithNoTrueDifference,
                         ::testing::Values(Design{"Compare", kDuel, 2, 25},
                                           Design{"ReplayedCompare", kAllDevices, 2, 25, true},
                                           Design{"Sweep", kOnceEach, 4, 25},
                                           Design{"ReplayedSweep", kOnceEach, 4, 25, true},
                                           Design{"Race", kRace, 8, 25, false, 300}),
                         [](const auto& design) { return design.param.name; });

TEST(TheLeadersInterval, AllowsForItsHavingBeenPicked) {
  const Rates rates = MeasureRates("Gaussian", GaussianScores, {"Sweep", kOnceEach, 20, 25, false, 500});
  EXPECT_GE(rates.leader_covered, 95);
  EXPECT_LT(rates.plain_leader_covered, 85);
}

TEST(RareLargeGains, AreNotRuledOutByAFewTies) {
  const Rates few = MeasureRates("Rare jumps", RareJumps(0), {"Compare", kDuel, 2, 12}, {0, 0.04});
  EXPECT_EQ(few.false_limits, 0);
  EXPECT_GT(few.plain_false_limits, 20);
  EXPECT_LE(MeasureRates("Rare jumps", RareJumps(0), {"Compare", kDuel, 2, 100, false, 300}, {0, 0.04}).false_limits,
            5);
}

TEST(RareLargeGains, KeepTheirValueInARace) {
  const Design race = {"Race", kRace, 9, 50, false, 100};
  EXPECT_LE(MeasureRates("Rare jumps", RareJumps(-0.02), race, {0, 0.04}).best_dropped, 5);
}

TEST(RareLargeLosses, AreNotOutrunByAnEarlyStop) {
  EXPECT_LE(MeasureRates("Rare jumps", RareJumps(0.04), {"Compare", kDuel, 2, 50}).false_changes, 5);
  // The limit of the t-test, which the manual states: too few tracks may hold none of the losses.
  EXPECT_LE(MeasureRates("Rare jumps", RareJumps(0.04), {"Compare", kDuel, 2, 25}).false_changes, 10);
}

TEST(RealGains, AreFoundOn25To100Tracks) {
  struct Case {
    size_t tracks;
    double gain;
    double least_power;
  };
  for (const bool is_replay : {false, true}) {
    for (const auto& [tracks, gain, least_power] :
         {Case{25, 0.1, 80}, {25, 0.05, 40}, {50, 0.05, 60}, {100, 0.05, 80}}) {
      const Design design = {is_replay ? "Replayed sweep" : "Sweep", kOnceEach, 4, tracks, is_replay, 200};
      EXPECT_GE(MeasureRates("Centred", CentredScores, design, {0, gain}).best_wins, least_power);
    }
  }
}

TEST(EqualValues, EndInKeepingTheDefaultOnEnoughTracks) {
  for (const bool is_replay : {false, true}) {
    const char* name = is_replay ? "Replayed sweep" : "Sweep";
    EXPECT_GE(MeasureRates("Centred", CentredScores, {name, kOnceEach, 4, 100, is_replay, 200}).keeps, 50);
    EXPECT_GE(MeasureRates("Centred", CentredScores, {name, kOnceEach, 4, 200, is_replay, 100}).keeps, 85);
  }
}

TEST(SequentialComparison, StopsEarlyOnALargeGain) {
  const Rates rates = MeasureRates("Centred", CentredScores, {"Compare", kDuel, 2, 100, false, 200}, {0, 0.15});
  EXPECT_GT(rates.best_wins, 99);
  EXPECT_LT(rates.plays, 35);
}

TEST(Racing, FindsTheBestAsOftenAsTheFullSweepInFewerPlays) {
  const std::vector<double> hill = {0, 0.08, 0.04, -0.05, -0.1, -0.2, -0.3, -0.4};
  const Rates full = MeasureRates("Shuffled", ShuffledScores, {"Sweep", kOnceEach, 8, 50, false, 200}, hill);
  const Rates race = MeasureRates("Shuffled", ShuffledScores, {"Race", kRace, 8, 50, false, 200}, hill);
  EXPECT_GE(race.best_wins, full.best_wins - 5);
  EXPECT_LE(race.best_dropped, 5);
  EXPECT_LE(race.plays, 0.75 * full.plays);
}

}  // namespace
}  // namespace tactus::testing
