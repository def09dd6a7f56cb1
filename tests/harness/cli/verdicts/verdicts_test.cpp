#include <gmock/gmock.h>

#include <filesystem>

#include "harness/base/json.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

class Verdicts : public ::testing::Test {
 protected:
  Finished Command(std::vector<std::string> words) const {
    words.insert(words.end(), {"--db", folder / "results.db"});
    return RunHarness(words);
  }

  // Also checks that the stored report can be shown as text.
  Json Experiment(std::vector<std::string> words, const std::string& in_text) const {
    words.insert(words.end(), {"--json", "--duration", "12", "--patterns",
                               "strong-beats,full-mix,bass-line,lead-melody,synth-stabs,steady-tempo-long,silence"});
    const Finished finished = Command(words);
    EXPECT_EQ(finished.status, 0) << finished.err;
    EXPECT_TRUE(MatchesSchema("experiment.schema.json", finished.out));
    Json report = finished.json();
    EXPECT_THAT(Command({"show", report["id"].dump()}).out, HasSubstr(in_text));
    return report;
  }

  TempDir folder;
};

TEST_F(Verdicts, EvaluateKeepsSilenceOutOfF1) {
  const Json report = Experiment({"evaluate"}, "chance is");
  EXPECT_EQ(report["scored_tracks"], 6);
  EXPECT_EQ(report["tracks"].size(), 7);
  EXPECT_GT(report["f1"], report["chance_f1"]);
}

TEST_F(Verdicts, AWeakMicrophoneDoesNotChangeTheWinner) {
  std::vector<std::string> sweep = {"multi-sweep", "--params", "beatoffset",   "--values",
                                    "5,14",        "--set",    "beatoffset=15"};
  EXPECT_EQ(Experiment(sweep, "beatoffset=5 wins")["sweeps"][0]["winner"], 5);
  sweep.insert(sweep.end(), {"--sim-fault", "2:weak-mic"});
  EXPECT_EQ(Experiment(sweep, "beatoffset=5 wins")["sweeps"][0]["winner"], 5);
}

TEST_F(Verdicts, VariationNamesAWeakMicrophoneAndNoOtherDevice) {
  const Json report = Experiment({"variation", "--repeats", "1", "--sim-fault", "2:weak-mic"}, "outlier: level");
  for (size_t device = 0; device < 4; ++device) EXPECT_EQ(report["devices"][device]["outlier"], device == 2);
}

TEST_F(Verdicts, ASettingWithoutEffectHasNoWinner) {
  const Json report =
      Experiment({"multi-sweep", "--params", "bayesioi", "--values", "1", "--set", "ioi=off"}, "no effect");
  EXPECT_EQ(report["sweeps"][0]["winner"], nullptr);
  EXPECT_THAT(report["notes"].dump(), HasSubstr("tracker=bayes"));
}

TEST_F(Verdicts, AGridShowsItsInteraction) {
  const Json report = Experiment(
      {"multi-sweep", "--params", "beatoffset,bpmmin", "--values", "beatoffset=14,bpmmin=41", "--grid", "--race"},
      "one at a time");
  EXPECT_EQ(report["sweeps"][0]["results"].size(), 4);
}

TEST_F(Verdicts, TuneScreensWithinItsBudget) {
  const Json report = Experiment({"tune", "--params", "beatoffset", "--set", "beatoffset=15", "--budget", "8",
                                  "--ports", "sim:2", "--screen", "sim:1"},
                                 "on the rig");
  EXPECT_LE(report["plays"], 8);
  EXPECT_LT(report["best"]["beatoffset"], 10);
}

TEST_F(Verdicts, AComparisonIsPromotedOnlyWithTheOverridesThatItNeeds) {
  const Json report = Experiment({"compare", "--b", "beatoffset=14", "--ports", "sim:2"}, "a (defaults) beats b");
  EXPECT_EQ(report["verdict"], "a");
  std::filesystem::copy(SourceDir() / "firmware", folder / "firmware", std::filesystem::copy_options::recursive);
  std::vector<std::string> promote = {"promote", report["id"].dump(), "--firmware", folder / "firmware"};
  const Finished refused = Command(promote);
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.out, HasSubstr("did not win"));
  EXPECT_EQ(Command({"fleet", "apply", "--ports", "sim:2"}).status, 2);

  promote.insert(promote.end(), {"--force", "--allow-simulated"});
  EXPECT_THAT(Command(promote).out, HasSubstr("+++ b/firmware/settings/version.h"));
  EXPECT_THAT(Command({"fleet", "status", "--ports", "sim:2"}).out, HasSubstr("(promoted 14)"));
  EXPECT_THAT(Command({"fleet", "apply", "--ports", "sim:2"}).out, HasSubstr("applied"));
  EXPECT_THAT(Command({"fleet", "rollback", "--ports", "sim:2"}).out, HasSubstr("restored"));
}

TEST_F(Verdicts, PromoteValidatesASweepOnRequest) {
  const Json sweep =
      Experiment({"multi-sweep", "--params", "beatoffset", "--values", "14", "--ports", "sim:2"}, "Keep");
  const Finished promoted =
      Command({"promote", sweep["id"].dump(), "--validate", "--dry-run", "--json", "--firmware", SourceDir()});
  EXPECT_EQ(promoted.json()["evidence"]["kind"], "compare");
  EXPECT_EQ(promoted.json()["evidence"]["verdict"], "a");
  EXPECT_EQ(promoted.status, 1);
}

}  // namespace
}  // namespace tactus::testing
