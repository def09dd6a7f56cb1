#include <gmock/gmock.h>

#include <filesystem>
#include <regex>

#include "harness/base/json.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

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
  EXPECT_EQ(Experiment(sweep, "Change beatoffset from 15 to 5")["sweeps"][0]["winner"], 5);
  sweep.insert(sweep.end(), {"--sim-fault", "2:weak-mic"});
  EXPECT_EQ(Experiment(sweep, "Change beatoffset from 15 to 5")["sweeps"][0]["winner"], 5);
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
  const Json report =
      Experiment({"compare", "--b", "beatoffset=14", "--ports", "sim:2"}, "Keep a (defaults): it beats b");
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

TEST_F(Verdicts, PromotePlaysNothingForASweepThatTheDefaultWon) {
  const Json sweep =
      Experiment({"multi-sweep", "--params", "beatoffset", "--values", "14", "--ports", "sim:2"}, "Keep");
  const Finished refused =
      Command({"promote", sweep["id"].dump(), "--validate", "--json", "--dry-run", "--firmware", SourceDir()});
  EXPECT_EQ(refused.status, 1);
  EXPECT_EQ(refused.json()["refusals"][0]["reason"], "unclear");
  EXPECT_EQ(Command({"history", "--json"}).json()["total"], 1);
}

TEST_F(Verdicts, AReportWithNothingScoredHasNoRowOfDashesAndSaysEachThingOnce) {
  const Finished silent = Command({"evaluate", "--patterns", "silence", "--duration", "8"});
  EXPECT_THAT(silent.out, HasSubstr("phantom beats a minute"));
  EXPECT_THAT(silent.out, Not(HasSubstr(" -")));
  const Finished sweep =
      Command({"multi-sweep", "--params", "bayesacf", "--patterns", "strong-beats,full-mix", "--duration", "8"});
  EXPECT_THAT(sweep.err, HasSubstr("Selected tracker=bayes"));
  EXPECT_THAT(sweep.out, Not(HasSubstr("Selected")));
  EXPECT_THAT(sweep.out, Not(HasSubstr("-0.000")));
}

// A promotion changes defaults and the version, and must not need a manual step. The page says which version it shows.
TEST(SettingsPage, IsWhatTheTableGives) {
  const std::string fresh = RunHarness({"settings", "--markdown"}).out;
  const std::string page = ReadText(SourceDir() / "docs/reference/settings.md");
  const auto without_defaults = [](const std::string& text) {
    return std::regex_replace(text, std::regex(R"(version \d+|` \| [^|]* \|)"), "");
  };
  const char* remedy = "run: build/bin/harness settings --markdown >docs/reference/settings.md";
  EXPECT_THAT(fresh, HasSubstr("| `bayesacf` | "));
  EXPECT_EQ(without_defaults(page), without_defaults(fresh)) << remedy;
  const size_t opening = fresh.find("writes this page");
  if (page.substr(0, opening) == fresh.substr(0, opening)) {
    EXPECT_EQ(page, fresh) << remedy;
  }
}

TEST(GeneratedSongs, AreTheSameForOneSeedAndHaveLabelsThatFitThem) {
  const TempDir folder;
  for (const char* name : {"a", "b"}) {
    ASSERT_EQ(RunHarness({"music", "generate", "-o", folder / name, "--count", "6", "--duration", "12"}).status, 0);
  }
  EXPECT_EQ(ReadText(folder / "a/generated-1-0006.wav"), ReadText(folder / "b/generated-1-0006.wav"));
  const Json report = RunHarness({"evaluate", "--music", folder / "a", "--db", folder / "t.db", "--json"}).json();
  EXPECT_EQ(report["scored_tracks"], 6);
  EXPECT_GT(report["f1"], 0.55);
  EXPECT_EQ(RunHarness({"music", "generate", "-o", folder / "c", "--count", "0"}).status, 2);
}

}  // namespace
}  // namespace tactus::testing
