#include "harness/audio/audio.h"
#include "harness/base/text.h"
#include "tests/harness/cli/check/check_bench.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

// The lights then come an eighth of a second early.
constexpr const char* kWorse = "tracker=bayes,beatoffset=14";

class CheckCommand : public CheckBench {
 protected:
  Json Junit() const {
    const Finished read =
        Process({"/usr/bin/python3", SourceDir() / "tests/harness/cli/check/read_junit.py", dir_ / "check.xml"}).Wait();
    EXPECT_EQ(read.status, 0) << read.err;
    EXPECT_EQ(read.json()["totals_agree"], true);
    return read.json()["cases"];
  }

  Finished Check(const std::string& baseline, Words flags = {}, const std::string& database = "results.db") const {
    flags.insert(flags.begin(), {"check", "--baseline", baseline, "--junit", dir_ / "check.xml", "--markdown",
                                 dir_ / "check.md", "--json"});
    return Run(flags, database);
  }
};

TEST_F(CheckCommand, AnUnchangedBuildLosesExactlyNothingAgainstEveryKindOfBaseline) {
  Measure({"evaluate", "--ports", "sim:2", "--room", "club", "--seed", "7", "--set", "tracker=agents"});
  Measure({"variation", "--ports", "sim:2", "--room", "club", "--repeats", "1"});
  Measure({"capture", "--ports", "sim:2", "--room", "club"});
  Run({"evaluate", "--ports", "replay:3", "--patterns", "full-mix", "--set", "tracker=bayes"});
  for (const char* baseline : {"1", "2", "3", "4", "5"}) {
    const Finished run = Check(baseline, {"--max-loss", "0"});
    ASSERT_EQ(run.status, 0) << baseline << run.err << run.out;
    EXPECT_TRUE(MatchesSchema("experiment.schema.json", run.out));
    EXPECT_EQ(run.json()["passed"], true);
    EXPECT_EQ(run.json()["delta"], 0);
    EXPECT_EQ(run.json()["a"], run.json()["b"]);
  }
  EXPECT_EQ(Junit()["F1"], Json::array());
  EXPECT_EQ(Junit()["phantom beats a minute"][0][0], "Skipped");
}

TEST_F(CheckCommand, ALossPastTheLimitFailsAndItsTracksCanBeHeard) {
  Measure({"capture", "--ports", "sim:2"});
  const Finished run = Check("1", {"--set", kWorse});
  ASSERT_EQ(run.status, 1) << run.err;
  const Json result = run.json();
  EXPECT_EQ(result["passed"], false);
  EXPECT_LT(result["delta"], -0.3);
  EXPECT_EQ(Junit()["F1"][0][0], "Failure");
  EXPECT_EQ(Junit()[result["lost_most"][0]["id"].get<std::string>()][0][0], "Failure");
  EXPECT_THAT(ReadText(dir_ / "check.md"), HasSubstr("Beat tracking: failed"));
  EXPECT_THAT(ReadText(dir_ / "check.md"), HasSubstr("Experiment 2: "));

  const std::string text = Run({"show", "2"}).out;
  const size_t command = text.find("hear 2 ");
  ASSERT_NE(command, std::string::npos) << text;
  Words words = Split(text.substr(command, text.find(" -o ", command) - command), ' ');
  words.insert(words.end(), {"-o", dir_ / "now.wav"});
  EXPECT_EQ(Run(words).status, 0);
  EXPECT_NEAR(MeasureDuration(dir_ / "now.wav"), 12, 0.01);

  EXPECT_EQ(Check("1", {"--set", kWorse, "--max-loss", "1"}).json()["lost_too_much"], false);
  EXPECT_EQ(Run({"resume", "2"}).status, 1);
  EXPECT_EQ(Run({"rescore", "2", "--json"}).json()["passed"], false);
}

TEST_F(CheckCommand, ABrokenGuardRailFailsAlone) {
  Run({"evaluate", "--ports", "sim:2", "--room", "party", "--patterns", "silence", "--duration", "30"});
  const Finished run = Check("1", {"--set", "tracker=bayes,beatgate=strikes,musicthresh=0,cbssthresh=0"});
  ASSERT_EQ(run.status, 1) << run.err << run.out;
  EXPECT_EQ(Junit()["phantom beats a minute"][0][0], "Failure");
  EXPECT_EQ(Junit()["F1"], Json::array());
}

TEST_F(CheckCommand, ABrokenRigIsNeitherAPassNorARegression) {
  Measure({"evaluate", "--ports", "sim:2"});
  for (const char* fault : {"1:weak-mic", "1:unplug", "1:lost-lines"}) {
    ASSERT_EQ(Check("1").status, 0);
    const Finished run = Check("1", {"--sim-fault", fault});
    EXPECT_EQ(run.status, 2) << fault << run.out;
    EXPECT_TRUE(run.out.empty() || run.json()["passed"].is_null());
    EXPECT_EQ(Junit()["measurement"][0][0], "Error");
    EXPECT_THAT(ReadText(dir_ / "check.md"), HasSubstr("no verdict"));
  }
  EXPECT_THAT(Run({"baseline", "set", "main", "3"}).err, HasSubstr("found its rig at fault"));
}

TEST_F(CheckCommand, ABaselineIsNamedMovedOnAndCarriedWithoutItsMusic) {
  RunHarness({"music", "render", "--patterns", "strong-beats", "-o", dir_ / "music"});
  const std::string name = "a <b> & \"c\" | *d*";
  for (const char* ending : {".wav", ".beats.json"})
    std::filesystem::rename(dir_ / "music/strong-beats" + ending, dir_ / "music/" + name + ending);
  Run({"capture", "--ports", "sim:1", "--music", dir_ / "music", "--duration", "12"});
  std::filesystem::remove_all(dir_ / "music");
  ASSERT_EQ(Run({"baseline", "set", "main", "1"}).status, 0);
  ASSERT_EQ(Check("main", {"--set", "tracker=bayes", "--max-loss", "1"}).json()["baseline_name"], "main");
  EXPECT_EQ(Run({"baseline", "set", "main", "2", "--json"}).json()["previous_id"], 1);
  ASSERT_EQ(Run({"baseline", "export", "main", "-o", dir_ / "main.baseline"}).status, 0);
  EXPECT_EQ(Run({"baseline", "export", "main", "-o", dir_ / "main.baseline"}).status, 2);

  const std::string file = ReadText(dir_ / "main.baseline");
  Run({"evaluate", "--ports", "sim:1", "--patterns", "silence", "--duration", "6"}, "ci.db");  // so that the ids differ
  const Json passed = Check(dir_ / "main.baseline", {}, "ci.db").json();
  EXPECT_EQ(passed["delta"], 0);
  EXPECT_EQ(passed["b"]["settings"], (Json{{"tracker", "bayes"}}));
  const Json failed = Check(dir_ / "main.baseline", {"--set", "beatoffset=14"}, "ci.db").json();
  EXPECT_EQ(failed["baseline_id"], passed["baseline_id"]);
  EXPECT_EQ(Junit()[name][0][0], "Failure");
  EXPECT_THAT(ReadText(dir_ / "check.md"), HasSubstr(R"(a \<b\> \& "c" \| \*d\*)"));
  EXPECT_EQ(ReadText(dir_ / "main.baseline"), file);
  EXPECT_EQ(Run({"history", "--by-commit", "--json"}, "ci.db").json()["series"][0]["points"][0]["id"], passed["id"]);
}

TEST_F(CheckCommand, SaysWhyItCannotUseABaseline) {
  Measure({"compare", "--ports", "sim:2", "--b", "tracker=bayes"}, "7");
  Measure({"evaluate", "--ports", "sim:1"}, "7");
  for (const auto& [flags, cause] : std::vector<std::pair<Words, std::string>>{
           {{"1"}, "a baseline has one configuration"},
           {{"9"}, "no experiment 9"},
           {{"mian"}, "no baseline 'mian'"},
           {{dir_.Write("notes.txt", std::string(2000, 'x'))}, "notes.txt: cannot read"},
           {{dir_.Write("empty", "")}, "holds 0 experiments"},
           {{"2", "--max-loss", "-1"}, "--max-loss"},
           {{"2", "--ports", "sim:3"}, "the same rig"}}) {
    const Finished run = Check(flags[0], {flags.begin() + 1, flags.end()});
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
  EXPECT_EQ(Run({"baseline", "set", "12", "2"}).status, 2);
}

TEST_F(CheckBench, VariationSaysHowOftenDevicesAgreeAndObjectivesDecide) {
  const Json result = Measure({"variation", "--ports", "sim:3", "--sim-fault", "2:dead-mic"});
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", DumpJson(result)));
  EXPECT_NEAR(result["agreement"]["flash_together"].get<double>(), 0.5, 0.05);
  EXPECT_LT(result["devices"][2]["agreement"]["flash_together"], 0.05);
  EXPECT_GT(result["agreement"]["share_the_bar"], 0.5);
  EXPECT_EQ(Run({"rescore", "1", "--json"}).json()["agreement"], result["agreement"]);
  for (const std::string objective : {"downbeat_f1", "octave_f1"}) {
    const Json duel = Measure(
        {"compare", "--ports", "sim:2", "--replay", "--b", "tracker=bayes,bpmmax=100", "--objective", objective});
    EXPECT_NEAR(duel["delta"].get<double>(), duel["b"][objective].get<double>() - duel["a"][objective].get<double>(),
                1e-9);
    EXPECT_GT(duel["b"]["octave_f1"], duel["b"]["f1"]);
  }
}

}  // namespace
}  // namespace tactus::testing
