#include <gmock/gmock.h>

#include "harness/base/errors.h"
#include "tests/harness/experiment/synthetic_rig.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

class Sweeping : public ::testing::Test {
 protected:
  void SetUp() override { rig.spec().params = {"x"}; }

  void RewardX(const std::string& value, double gain) {
    rig.truth = [=](const Configuration& c) { return 0.5 + (c.contains("x") && c.at("x") == value ? gain : 0); };
  }
  Json FirstSweep() { return rig.RunAndReport()["sweeps"][0]; }
  std::string Notes() { return Json(MakeProcedure(rig.setup)->plan().notes).dump(); }
  std::string Refusal() {
    try {
      MakeProcedure(rig.setup);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

  SyntheticRig rig{"multi-sweep", 1};
};

TEST_F(Sweeping, MovesEachValueToAnotherDeviceForEveryTrackAndRepeat) {
  rig.spec().values = {"0:0.5:0.1"};
  rig.spec().repeats = 2;
  rig.Run();
  std::map<std::tuple<Configuration, size_t, int>, std::string> devices;
  for (const Take& take : rig.takes)
    devices[{take.trial.candidate.settings, take.trial.track, take.trial.repeat}] = take.device_id;
  ASSERT_EQ(devices.size(), 6 * 25 * 2);
  ASSERT_EQ(rig.takes.size(), devices.size());
  for (const auto& [key, device] : devices) {
    const auto& [value, track, repeat] = key;
    EXPECT_NE(device, (devices.at({value, track == 0 ? 1 : track - 1, repeat})));
    EXPECT_NE(device, (devices.at({value, track, 1 - repeat})));
  }
  EXPECT_EQ(rig.plays, MakeProcedure(rig.setup)->plan().plays);
}

TEST_F(Sweeping, NamesTheSameWinnerWithOneBadDevice) {
  RewardX("0.7", 0.1);
  rig.spoil = [](Take& take) { *take.scores.f1 -= take.device_id == "d2" ? 0.4 : 0; };
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["sweeps"][0]["winner"], 0.7);
  EXPECT_EQ(report["best"], Json({{"x", 0.7}}));
}

TEST_F(Sweeping, NamesTheSameWinnerWithOneDeafDevice) {
  RewardX("0.7", 0.1);
  rig.spoil = [](Take& take) { take.scores.f1 = take.device_id == "d2" ? 0 : take.scores.f1; };
  EXPECT_EQ(FirstSweep()["winner"], 0.7);
}

TEST_F(Sweeping, ExplainsAGainThatIsNotTheDifferenceOfTheScores) {
  rig.setup.tracks.resize(6);
  rig.noise = {0, 0, 0, 0};
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), Not(HasSubstr("allow for the devices")));
  rig.takes.clear();
  rig.spoil = [](Take& take) { *take.scores.f1 -= take.device_id == "d2" ? 0.4 : 0; };
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), HasSubstr("Gains allow for the devices: x="));
}

TEST_F(Sweeping, KeepsADefaultThatBeatsEveryOtherValue) {
  rig.truth = [](const Configuration& c) { return c.empty() ? 0.6 : 0.4; };
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["sweeps"][0]["outcome"], "default");
  EXPECT_EQ(report["best"], nullptr);
}

TEST_F(Sweeping, AddsTheBaselineToTheValuesAndComparesWithIt) {
  rig.spec().values = {"1", "0.10", "0.1"};
  rig.spec().set = {"x=0.5"};
  const Json sweep = FirstSweep();
  ASSERT_EQ(sweep["results"].size(), 3);
  EXPECT_EQ(sweep["results"][1]["value"], 0.5);
  EXPECT_EQ(sweep["results"][1]["is_default"], true);
  EXPECT_THAT(sweep["verdict"].dump(), HasSubstr("from the baseline x=0.5"));
}

TEST_F(Sweeping, OpensWithWhatToDo) {
  const auto answer = [&](size_t tracks, double gain) {
    rig.setup = SyntheticRig("multi-sweep", 1, tracks).setup;
    rig.takes.clear();
    rig.spec().params = {"x"};
    rig.spec().library.music_dir = "/my music";
    RewardX("0.7", gain);
    return rig.RunAndReport();
  };
  EXPECT_THAT(answer(25, 0.2)["summary"].get<std::string>(), StartsWith("Change x from 0.3 to 0.7: "));
  EXPECT_THAT(answer(200, 0)["summary"].get<std::string>(),
              StartsWith("Keep the default x=0.3: nothing tried gains more than 0.0"));
  const Json open = answer(15, 0.03);
  EXPECT_THAT(open["summary"].get<std::string>(), StartsWith("Undecided"));
  EXPECT_GE(open["follow_up"]["tracks"], 22);
  EXPECT_THAT(open["follow_up"]["command"].get<std::string>(), HasSubstr("--music '/my music'"));
  EXPECT_EQ(open["follow_up"]["estimated_s"] > 0, true);
}

TEST_F(Sweeping, SaysWhenPhantomBeatsWentUnguarded) {
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), HasSubstr("unguarded"));
  rig.takes.clear();
  rig.setup.tracks[0].labels.beats_s.clear();
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), Not(HasSubstr("unguarded")));
}

TEST_F(Sweeping, WarnsOfModelLabelsWhereTheyMayTakeSides) {
  rig.setup.tracks[0].labels.origin.maker = LabelMaker::kModel;
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), Not(HasSubstr("Warning")));
  rig.spec().params = {"tracker"};
  EXPECT_THAT(rig.RunAndReport()["notes"].dump(), HasSubstr("may flatter"));
}

TEST_F(Sweeping, SaysWhenASettingWillNotAffectTheDefaultTrackerAndWhichWould) {
  rig.spec().params = {"oldweight"};
  std::ranges::find(rig.setup.settings, "y", &SettingInfo::name)->trackers = {"new"};
  const std::string notes = rig.RunAndReport()["notes"].dump();
  EXPECT_THAT(notes, HasSubstr("oldweight will not affect devices on the default tracker, new"));
  EXPECT_THAT(notes, HasSubstr("own settings are y."));
  EXPECT_THAT(notes, Not(HasSubstr("Selected")));  // the plan has said that
}

TEST_F(Sweeping, SharesItsErrorRateAmongValuesAndSettings) {
  rig.spec().modes = {"PAIR"};
  const Json report = rig.RunAndReport();
  ASSERT_EQ(report["sweeps"].size(), 2);
  EXPECT_DOUBLE_EQ(report["sweeps"][1]["alpha"].get<double>(), 0.05 / 2 / 3);
}

TEST_F(Sweeping, SaysWhenASettingChangedNothing) {
  rig.noise = {0.15, 0, 0, 0};
  const Json sweep = FirstSweep();
  EXPECT_EQ(sweep["winner"], nullptr);
  EXPECT_THAT(sweep["verdict"].dump(), HasSubstr("changed nothing"));
}

TEST_F(Sweeping, GivesNoWinnerToASettingWhoseSwitchIsOff) {
  rig.spec().params = {"gated"};
  rig.truth = [](const Configuration& c) { return c.empty() ? 0.3 : 0.6; };
  EXPECT_THAT(Notes(), HasSubstr("gated has no effect while gate is off"));
  EXPECT_EQ(FirstSweep()["outcome"], "no_effect");
  rig.spec().set = {"gate=on"};
  EXPECT_EQ(Notes(), "[]");
}

TEST_F(Sweeping, SelectsTheTrackerThatOwnsTheSettingUnlessTheUserChoseOne) {
  rig.spec().params = {"oldweight"};
  EXPECT_THAT(Notes(), HasSubstr("Selected tracker=old: oldweight belongs to old."));
  rig.Run();
  for (const Take& take : rig.takes) EXPECT_EQ(take.trial.candidate.settings.at("tracker"), "old");
  rig.spec().set = {"tracker=new"};
  EXPECT_THAT(Notes(), HasSubstr("no effect while tracker is new"));
  rig.spec().set.clear();
  rig.setup.settings.pop_back();  // a stock device has no tracker to select
  EXPECT_EQ(Notes(), "[]");
}

TEST_F(Sweeping, CombinesOnlyWinnersThatShareATracker) {
  rig.spec().params = {"x", "oldweight", "oddweight"};
  rig.spec().values = {"1"};
  rig.truth = [](const Configuration& c) {
    return 0.3 + 0.15 * c.count("x") + 0.4 * c.count("oldweight") + 0.2 * c.count("oddweight");
  };
  EXPECT_EQ(rig.RunAndReport()["best"].dump(), R"({"oldweight":1.0,"tracker":"old","x":1.0})");
}

TEST_F(Sweeping, LeavesOutInvalidTakesAndKeepsBeatlessTracksOutOfF1) {
  rig.noise = {0, 0, 0, 0};
  rig.setup.tracks[0].labels.beats_s.clear();
  rig.spoil = [](Take& take) {
    if (take.trial.track == 0) take.scores.phantom_beats_per_min = 30;
    if (take.trial.track != 1) return;
    take.fault = {FaultKind::kLink, "lost lines"};
    take.scores.f1 = 0;
  };
  const Json result = FirstSweep()["results"][0];
  EXPECT_EQ(result["scored_tracks"], 23);
  EXPECT_EQ(result["f1"], 0.5);
  EXPECT_EQ(result["phantom_beats_per_min"], 30);
}

TEST_F(Sweeping, FlagsAWinnerThatBeatsInSilence) {
  RewardX("1", 0.2);
  rig.setup.tracks[0].labels.beats_s.clear();
  rig.spoil = [](Take& take) {
    if (take.trial.track == 0 && !take.trial.candidate.settings.empty()) take.scores.phantom_beats_per_min = 90;
  };
  EXPECT_THAT(FirstSweep()["verdict"].dump(),
              HasSubstr("breaks a guard rail: phantom beats a minute from 0.00 to 90.00"));
}

TEST_F(Sweeping, JudgesDetectorSettingsByOnsetsWhereTheyAreLabelled) {
  rig.spec().params = {"threshold"};
  EXPECT_EQ(Notes(), "[]");
  for (Track& track : rig.setup.tracks) track.labels.onsets_s = track.labels.beats_s;
  rig.truth = [&](const Configuration& c) { return rig.Number(c, "threshold") == 1 ? 0.3 : 0.5; };
  const Json sweep = FirstSweep();
  EXPECT_EQ(sweep["objective"], "onset_f1");
  EXPECT_EQ(sweep["winner"], 1);
  EXPECT_THAT(sweep["verdict"].dump(), HasSubstr("guard rail: beat F1"));
}

TEST_F(Sweeping, GivesNoWinnerFromOneTrackOrHalfAnExperiment) {
  RewardX("1", 0.4);
  rig.Run();
  rig.takes.resize(60);
  EXPECT_EQ(Json(MakeProcedure(rig.setup)->Report(rig.takes))["sweeps"][0]["winner"], nullptr);
  rig.takes.clear();
  rig.setup.tracks.resize(1);
  const Json sweep = FirstSweep();
  EXPECT_EQ(sweep["winner"], nullptr);
  EXPECT_EQ(sweep["results"][0]["ci"], Json({0, 1}));
}

TEST_F(Sweeping, ShowsHowAGridsSettingsInteract) {
  rig.spec().params = {"x", "gate"};
  rig.spec().values = {"x=1"};
  rig.spec().grid = true;
  rig.truth = [](const Configuration& c) { return c.size() == 2 ? 0.7 : c.size() == 1 ? 0.4 : 0.5; };
  const Json sweep = FirstSweep();
  EXPECT_EQ(sweep["winner"], "gate=on,x=1");
  EXPECT_EQ(sweep["interaction"]["interacts"], true);
  EXPECT_EQ(sweep["interaction"]["one_at_a_time"], "gate=off,x=0.3");
  EXPECT_THAT(sweep["interaction"]["summary"].get<std::string>(),
              HasSubstr("would give the default gate=off,x=0.3. The best combination is gate=on,x=1, which gains +0."));
}

TEST_F(Sweeping, EndsARaceOnceOneValueIsClearlyBest) {
  rig.spec().race = true;
  RewardX("0.7", 0.3);
  const Json sweep = FirstSweep();
  EXPECT_EQ(sweep["winner"], 0.7);
  EXPECT_LT(rig.plays, 20);
}

TEST_F(Sweeping, RefusesWhatCannotBeMeasured) {
  for (const auto& [values, message] : std::map<std::string, std::string>{{"0:1:1e-12", "limit of 256"},
                                                                          {"1:0:0.1", "LOW:HIGH:STEP"},
                                                                          {"0:1:0", "LOW:HIGH:STEP"},
                                                                          {"0:2:1", "out of range"},
                                                                          {"y=1", "not being swept"}}) {
    rig.spec().values = {values};
    EXPECT_THAT(Refusal(), HasSubstr(message));
  }
  rig.spec().values = {"0:1:0.01"};
  rig.spec().grid = true;
  rig.spec().params = {"x", "y"};
  EXPECT_THAT(Refusal(), HasSubstr("more combinations"));
  rig.spec().params = {"oldweight", "oddweight"};
  EXPECT_THAT(Refusal(), HasSubstr("no one tracker"));
  rig.spec().params = {"hue"};
  EXPECT_THAT(Refusal(), HasSubstr("does not affect hearing"));
  rig.setup.devices[1].simulated = true;
  EXPECT_THAT(Refusal(), HasSubstr("never pooled"));
}

}  // namespace
}  // namespace tactus::testing
