#include <gmock/gmock.h>

#include "harness/base/json.h"
#include "harness/run/behaviour/scenarios.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

void ExpectEveryRowPasses(const std::string& tracker) {
  const Json report = RunHarness({"behaviour", "--trackers", tracker, "--json"}).json();
  EXPECT_EQ(report["rows"].size(), BehaviourScenarios().size());
  for (const Json& row : report["rows"]) EXPECT_EQ(row["results"][tracker]["shortfall"], "") << row["name"];
}

TEST(Behaviour, BayesPassesEveryRow) { ExpectEveryRowPasses("bayes"); }

TEST(Behaviour, NeuralPassesEveryRow) { ExpectEveryRowPasses("neural"); }

TEST(Behaviour, ATrackerHeldBelowTheTempoFails) {
  const Finished run = RunHarness({"behaviour", "--trackers", "bayes", "--set", "bpmmax=100"});
  EXPECT_THAT(run.out, ::testing::ContainsRegex("lock-120 +FAIL"));
  EXPECT_THAT(run.out, ::testing::ContainsRegex("silence +pass"));
  EXPECT_THAT(run.out, ::testing::ContainsRegex("bayes, half-tempo: 7[45]\\.[0-9] BPM"));
}

TEST(Behaviour, LateBeatsAndPhantomsAreShortfalls) {
  Labels truth;
  Events late;
  for (int beat = 0; beat < 30; ++beat) {
    truth.beats_s.push_back(beat * 0.5);
    late.beats.push_back({beat * 0.5 + 0.08});
  }
  const std::vector<Scenario> scenarios = BehaviourScenarios();
  EXPECT_EQ(FindShortfall(scenarios.front(), truth, late), "F1 0.00 from 3.0 to 13.0 s");
  EXPECT_EQ(FindShortfall(scenarios.back(), truth, late), "30 beats");
}

}  // namespace
}  // namespace tactus::testing
