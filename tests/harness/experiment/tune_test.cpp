#include <gmock/gmock.h>

#include <cmath>
#include <cstdio>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/random.h"
#include "harness/experiment/contest/tally.h"
#include "tests/harness/experiment/synthetic_rig.h"

namespace tactus::testing {
namespace {

// x and y do one job between them. Either alone can make up what the defaults lack, and both together overshoot. The
// very best needs more x and less y, with the gate on; count does nothing.
double InteractingTruth(const SyntheticRig& rig, const Configuration& c) {
  const double x = rig.Number(c, "x");
  const double y = rig.Number(c, "y");
  return std::max(0.2, 0.7 - (x + y > 0.9 ? 2.4 : 1.2) * std::pow(x + y - 0.9, 2) - 0.25 * std::pow(x - y - 0.5, 2) +
                           (x > y ? 0.04 : -0.04) * (rig.Number(c, "gate") - 1));
}
constexpr double kInteractingOptimum = 0.7;

void SetUpInteracting(SyntheticRig& rig) {
  rig.spec().params = {"x", "y", "gate", "count"};
  rig.spec().budget = 100;
  rig.truth = [&rig](const Configuration& c) { return InteractingTruth(rig, c); };
}

Configuration ValidatedIn(const SyntheticRig& rig) {
  Configuration best;
  for (const Take& take : rig.takes)
    best = take.trial.stage == "validate" ? std::max(best, take.trial.candidate.settings) : best;
  return best;
}

// Random configurations, each on `tracks` of the same tracks; the best mean wins.
double RandomSearchTruth(uint64_t seed, size_t takes, size_t tracks) {
  SyntheticRig rig("tune", seed);
  SetUpInteracting(rig);
  Random random(seed);
  std::vector<Candidate> candidates(takes / tracks);
  std::vector<Trial> trials;
  for (size_t i = 0; i < candidates.size(); ++i) {
    for (const std::string& name : rig.spec().params) {
      const SettingInfo& setting = FindSetting(rig.setup.settings, name);
      candidates[i].settings[name] = ValueFromNumber(setting, random.Uniform(setting.min, setting.max));
    }
    for (size_t track = 0; track < tracks; ++track) trials.push_back({"random", candidates[i], track, 0, i + track});
  }
  const Tally tally("random", candidates, rig.Measure(trials));
  size_t best = 0;
  for (size_t i = 0; i < candidates.size(); ++i) {
    if (tally.Mean(i, &Scores::f1).mean > tally.Mean(best, &Scores::f1).mean) best = i;
  }
  return rig.truth(candidates[best].settings);
}

double OneAtATimeTruth(uint64_t seed) {
  SyntheticRig rig("multi-sweep", seed);
  SetUpInteracting(rig);
  rig.spec().values = {"x=0:1:0.1", "y=0:1:0.1"};
  rig.spec().params = {"x", "y"};
  const Json report = rig.RunAndReport();
  Configuration leaders;
  for (const Json& sweep : report["sweeps"]) {
    for (const auto& [name, value] : sweep["leader"]["settings"].items()) leaders[name] = value.dump();
  }
  return rig.truth(leaders);
}

TEST(JointSearch, FindsTheOptimumThatOneAtATimeAndRandomSearchMiss) {
  constexpr int kRuns = 30;
  double start = 0;
  double tuned = 0;
  double alone = 0;
  std::map<size_t, double> random;
  for (uint64_t seed = 0; seed < kRuns; ++seed) {
    SyntheticRig rig("tune", seed);
    SetUpInteracting(rig);
    rig.Run();
    start = rig.truth({});
    tuned += rig.truth(ValidatedIn(rig)) / kRuns;
    alone += OneAtATimeTruth(seed) / kRuns;
    for (const size_t tracks : {2, 4, 8, 16}) random[tracks] += RandomSearchTruth(seed, 400, tracks) / kRuns;
  }
  const double best_random = std::ranges::max(ScoresOf(random));
  std::printf("optimum %.3f, start %.3f, one at a time %.3f, random search %.3f, tune %.3f\n", kInteractingOptimum,
              start, alone, best_random, tuned);
  EXPECT_LT(alone, start);
  EXPECT_GT(tuned, kInteractingOptimum - 0.02);
  EXPECT_GT(tuned, best_random + 0.005);
}

TEST(JointSearch, ValidatesAgainstTheDefaultsOnTracksThatItNeverSearched) {
  SyntheticRig rig("tune", 1);
  SetUpInteracting(rig);
  rig.spec().set = {"x=0", "y=0"};
  const Json report = rig.RunAndReport();
  EXPECT_EQ(Describe(rig.takes.front().trial.candidate.settings), "x=0,y=0");
  std::set<size_t> searched;
  for (const Take& take : rig.takes) {
    if (take.trial.stage == "search") searched.insert(take.trial.track);
    EXPECT_EQ(searched.contains(take.trial.track), take.trial.stage == "search");
  }
  EXPECT_EQ(report["validated"], true);
  EXPECT_EQ(report["validation"]["a"]["settings"], Json::object());
  EXPECT_NEAR(report["validation"]["delta"].get<double>(), rig.truth(ValidatedIn(rig)) - rig.truth({}), 0.07);
  EXPECT_EQ(report["best"].size(), 4);
  for (const Json& entry : report["importance"]) {
    if (entry["param"] == "gate") continue;
    EXPECT_EQ(entry["mattered"], entry["param"] != "count") << entry;
  }
  EXPECT_GT(report["progress"].back()["gain"], 0.3);
}

TEST(JointSearch, SeldomValidatesAGainThatIsNotThere) {
  int validated = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    SyntheticRig rig("tune", seed);
    rig.spec().params = {"x"};
    rig.spec().budget = 25;
    validated += rig.RunAndReport()["validated"] ? 1 : 0;
  }
  EXPECT_LE(validated, 10);
}

TEST(JointSearch, SearchesChoicesAndTheSettingsThatBelongToThem) {
  SyntheticRig rig("tune", 1);
  rig.spec().params = {"tracker", "oddweight"};
  rig.truth = [&](const Configuration& c) {
    return rig.Number(c, "tracker") == 2 ? 0.4 + 0.4 * rig.Number(c, "oddweight") : 0.5;
  };
  const Json best = rig.RunAndReport()["best"];
  EXPECT_EQ(best["tracker"], "odd");
  EXPECT_GE(best["oddweight"], 0.8);
}

TEST(JointSearch, ValidatesATrackersSettingsWithinThatTracker) {
  SyntheticRig rig("tune", 1);
  rig.spec().params = {"oldweight"};
  rig.truth = [&](const Configuration& c) {
    return c.contains("tracker") ? 0.2 + 0.3 * rig.Number(c, "oldweight") : 0.8;
  };
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["validation"]["a"]["settings"], Json({{"tracker", "old"}}));
  EXPECT_EQ(report["validated"], true);
}

TEST(JointSearch, KeepsBeatlessTracksApartToo) {
  SyntheticRig rig("tune", 1);
  SetUpInteracting(rig);
  for (const size_t track : {0, 1, 2, 3}) rig.setup.tracks[track].labels.beats_s.clear();
  rig.Run();
  std::map<std::string, std::set<size_t>> beatless;
  for (const Take& take : rig.takes) {
    if (take.trial.track < 4) beatless[take.trial.stage].insert(take.trial.track);
  }
  EXPECT_EQ(beatless["validate"], std::set<size_t>({0, 1}));
  EXPECT_EQ(beatless["search"], std::set<size_t>({2, 3}));
}

TEST(JointSearch, ClaimsNothingAndAsksForNothingWhenItsBestLoses) {
  SyntheticRig rig("tune", 1);
  SetUpInteracting(rig);
  rig.spoil = [](Take& take) {
    *take.scores.f1 -= take.trial.stage == "validate" && !take.trial.candidate.settings.empty() ? 0.2 : 0;
  };
  const Json report = rig.RunAndReport();
  EXPECT_LT(report["validation"]["delta"], 0);
  EXPECT_EQ(report["advice"], "keep");
  EXPECT_EQ(report["follow_up"], nullptr);
  for (const Json& entry : report["importance"]) {
    EXPECT_TRUE(entry["best"] == entry["default"] || entry["mattered"] == false) << entry;
  }
}

TEST(JointSearch, MeasuresWhatTheDefaultsBeatWhenItEndsAtThem) {
  for (const bool starts_elsewhere : {false, true}) {
    SyntheticRig rig("tune", 1);
    rig.spec().params = {"gate"};
    if (starts_elsewhere) rig.spec().set = {"gate=on"};
    rig.truth = [](const Configuration& c) { return c.empty() ? 0.7 : 0.3; };
    const Json report = rig.RunAndReport();
    const std::string summary = report["summary"];
    EXPECT_EQ(report["best"], Json({{"gate", false}}));
    EXPECT_EQ(report["advice"], "keep");
    EXPECT_EQ(report["validated"], false);
    EXPECT_EQ(report["validation_of"], starts_elsewhere ? "start" : "runner_up");
    EXPECT_NEAR(report["validation"]["delta"].get<double>(), starts_elsewhere ? 0.4 : -0.4, 0.1);
    EXPECT_THAT(summary, ::testing::HasSubstr(starts_elsewhere ? "where the start scores 0." : "could gain at most"));
    EXPECT_THAT(summary, ::testing::HasSubstr("score F1 0."));
    EXPECT_THAT(report["notes"].dump(), ::testing::HasSubstr("unguarded"));
  }
}

TEST(JointSearch, FindsTheSettingsThatMatterAmongMany) {
  for (const bool is_replay : {false, true}) {
    SyntheticRig rig("tune", 1, 40);
    rig.SetReplay(is_replay);
    rig.spec().budget = 400;
    for (int idle = 0; idle < 50; ++idle) {
      SettingInfo setting = rig.setup.settings.front();
      setting.name = "idle" + std::to_string(idle);
      rig.setup.settings.insert(rig.setup.settings.begin(), setting);
    }
    rig.truth = [&](const Configuration& c) { return 0.5 + 0.25 * rig.Number(c, "x") - 0.3 * rig.Number(c, "y"); };
    const Json report = rig.RunAndReport();
    EXPECT_EQ(report["validated"], true);
    EXPECT_GT(report["best"].value("x", 0.0), 0.8);
    EXPECT_LT(report["best"].value("y", 1.0), 0.2);
    EXPECT_LE(report["sifting"]["kept"].size(), 6);
    EXPECT_EQ(report["sifting"]["untried"].size(), 0);
    EXPECT_LE(rig.plays, 400);
  }
}

TEST(JointSearch, SiftsWhatASmallBudgetAllowsAndNamesTheRest) {
  SyntheticRig rig("tune", 1, 25, 1);
  rig.spec().budget = 20;
  EXPECT_GT(rig.RunAndReport()["sifting"]["untried"].size(), 0);
  EXPECT_LE(rig.plays, 20);
}

TEST(JointSearch, KeepsToEveryBudget) {
  for (const size_t devices : {1, 3, 4}) {
    for (int budget = 5; budget < 40; budget += 3) {
      SyntheticRig rig("tune", budget, 25, devices);
      rig.setup.tracks[3].labels.beats_s.clear();
      rig.spec().params = {"x"};
      rig.spec().budget = budget;
      rig.spec().repeats = 2;
      rig.Run();
      EXPECT_LE(rig.plays, budget);
      EXPECT_EQ(rig.takes.back().trial.stage, "validate");
    }
  }
  SyntheticRig rig("tune", 1);
  rig.spec().params = {"x"};
  rig.spec().budget = 2;
  EXPECT_THROW(rig.Run(), InputError);
}

TEST(JointSearch, AsksForTheSameTrialsGivenTheSameTakes) {
  const auto trials = [] {
    SyntheticRig rig("tune", 1);
    SetUpInteracting(rig);
    rig.spec().budget = 30;
    rig.Run();
    std::vector<Trial> asked;
    asked.reserve(rig.takes.size());
    for (const Take& take : rig.takes) asked.push_back(take.trial);
    return asked;
  };
  EXPECT_EQ(trials(), trials());
}

TEST(JointSearch, ScreensInSimulationAndSaysHowWellThatPredicted) {
  SyntheticRig rig("tune", 1);
  SetUpInteracting(rig);
  rig.spec().screen = "sim:4";
  rig.spec().budget = 30;
  SyntheticRig screen("tune", 1);
  screen.simulated = true;
  screen.truth = [&](const Configuration& c) { return rig.truth(c) + 0.1; };
  const Json report = rig.RunAndReport(&screen);
  std::set<int> real_plays;
  for (const Take& take : rig.takes) {
    EXPECT_EQ(take.simulated, take.trial.stage.starts_with("screen"));
    if (!take.simulated) real_plays.insert(take.play);
  }
  EXPECT_LE(real_plays.size(), 30);
  EXPECT_EQ(report["validated"], true);
  EXPECT_NEAR(report["screening"]["bias"].get<double>(), 0.1, 0.03);
  EXPECT_GT(report["screening"]["correlation"], 0.5);
}

}  // namespace
}  // namespace tactus::testing
