#include <gmock/gmock.h>

#include <cmath>

#include "tests/harness/experiment/synthetic_rig.h"

namespace tactus::testing {
namespace {

Json OutliersOf(const Json& report) {
  Json causes = Json::object();
  for (const Json& device : report.at("devices")) {
    if (device.at("outlier")) causes[device.at("id").get<std::string>()] = device.at("cause");
  }
  return causes;
}

TEST(Evaluating, PlaysEachTrackToOneDeviceInTurn) {
  SyntheticRig rig("evaluate", 1, 8);
  const Json report = rig.RunAndReport();
  ASSERT_EQ(rig.takes.size(), 8);
  double sum = 0;
  for (size_t track = 0; track < 8; ++track) {
    EXPECT_EQ(rig.takes[track].device_id, "d" + std::to_string(track % 4));
    EXPECT_EQ(report["tracks"][track]["f1"], *rig.takes[track].scores.f1);
    sum += *rig.takes[track].scores.f1;
  }
  EXPECT_DOUBLE_EQ(report["f1"].get<double>(), sum / 8);
}

TEST(EveryKind, ReportsOnNoTakesAndOnOneDevice) {
  for (const char* kind : {"evaluate", "multi-sweep", "variation", "compare", "tune"}) {
    SyntheticRig rig(kind, 1, 2, 1);
    rig.spec().params = {"x"};
    rig.spec().b = {"x=1"};
    rig.spec().budget = 6;
    EXPECT_EQ(MakeProcedure(rig.setup)->Report({}).f1, std::nullopt) << kind;
    EXPECT_TRUE(rig.RunAndReport()["f1"].is_number()) << kind;
    EXPECT_LE(rig.plays, MakeProcedure(rig.setup)->plan().plays) << kind;
  }
}

TEST(Comparing, GivesBMinusAWithEachTracksOutcome) {
  SyntheticRig rig("compare", 1);
  rig.spec().a = {"x=1"};
  rig.spec().b = {"oldweight=1"};
  rig.truth = [](const Configuration& c) { return c.contains("x") ? 0.7 : 0.4; };
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["verdict"], "a");
  EXPECT_LT(report["ci"][1], 0);
  EXPECT_EQ(report["losses"], report["tracks"].size());
  EXPECT_EQ(report["stopped_early"], true);
  EXPECT_EQ(report["b"]["settings"]["tracker"], "old");
}

TEST(Comparing, MeasuresTheNoiseBetweenTwoEqualSides) {
  SyntheticRig rig("compare", 1);
  rig.spec().a = rig.spec().b = {"x=1"};
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["verdict"], "none");
  EXPECT_EQ(report["tracks"].size(), 25);
  EXPECT_NE(report["delta"], 0);
}

TEST(Comparing, StopsOnceBothSidesAreClearlyAlike) {
  SyntheticRig rig("compare", 1, 400);
  rig.spec().b = {"x=1"};
  rig.noise = {0.15, 0, 0, 0.005};
  const Json report = rig.RunAndReport();
  EXPECT_EQ(report["verdict"], "none");
  EXPECT_EQ(report["advice"], "keep");
  EXPECT_LE(report["delta_at_most"], 0.02);
  // Fewer ties than this would fit a gain of 0.02 that comes from a few tracks.
  EXPECT_GT(rig.plays, 148);
  EXPECT_LT(rig.plays, 250);
}

TEST(Comparing, JudgesATrackersSettingWithinThatTrackerUnlessTrackersAreCompared) {
  const auto tracker_of_a = [](const std::vector<std::string>& a, const std::vector<std::string>& b) {
    SyntheticRig rig("compare", 1, 4);
    rig.spec().a = a;
    rig.spec().b = b;
    return rig.RunAndReport()["a"]["settings"].value("tracker", "new");
  };
  EXPECT_EQ(tracker_of_a({}, {"oldweight=1"}), "old");
  EXPECT_EQ(tracker_of_a({"x=1"}, {"oldweight=1"}), "old");
  EXPECT_EQ(tracker_of_a({"oddweight=1"}, {"oldweight=1"}), "odd");
  EXPECT_EQ(tracker_of_a({"tracker=new"}, {"oldweight=1"}), "new");
  EXPECT_EQ(tracker_of_a({}, {"tracker=old", "oldweight=1"}), "new");
}

TEST(Comparing, StillReportsTakesInWhichOnlyOneSideGotTheTracker) {
  SyntheticRig rig("compare", 1);
  rig.spec().b = {"tracker=old", "oldweight=1"};
  rig.Run();
  rig.spec().b = {"oldweight=1"};  // as release 1.0.0 played it
  const Json report = MakeProcedure(rig.setup)->Report(rig.takes);
  EXPECT_EQ(report["tracks"].size(), 25);
  EXPECT_EQ(report["a"]["settings"], Json::object());
}

TEST(Replaying, GivesEveryConfigurationEveryTakeAndPairsWithinThem) {
  SyntheticRig rig("multi-sweep", 1, 10);
  rig.spec().params = {"x"};
  rig.SetReplay(true);
  rig.spec().repeats = 2;
  rig.noise.value_by_track = 0;
  rig.truth = [](const Configuration& c) { return c.empty() ? 0.5 : 0.52; };
  rig.Run();
  EXPECT_EQ(rig.takes.size(), 4 * 10 * 2 * 4);
  EXPECT_EQ(rig.plays, MakeProcedure(rig.setup)->plan().plays);
  rig.takes.front().scores = {};  // its three partners must go with it
  rig.takes.front().fault = {FaultKind::kLink, "lost lines"};
  const Json result = Json(MakeProcedure(rig.setup)->Report(rig.takes))["sweeps"][0]["results"][0];
  EXPECT_NEAR(result["delta"].get<double>(), 0.02, 1e-9);
  EXPECT_EQ(result["scored_tracks"], 10);
}

TEST(Evaluating, GivesTheOnsetScoreWhenOnlyOnsetsAreLabelled) {
  SyntheticRig rig("evaluate", 1, 3);
  rig.spoil = [](Take& take) { (take.scores = {}).onset_f1 = 0.75; };
  EXPECT_THAT(rig.RunAndReport()["summary"].get<std::string>(), ::testing::StartsWith("Onset F1 0.750"));
}

TEST(EveryKind, SaysWhichTracksAreModelLabelledAndSurvivesBeingStored) {
  for (const char* kind : {"evaluate", "multi-sweep", "variation", "compare", "tune"}) {
    SyntheticRig rig(kind, 1, 8);
    rig.spec().params = {"x", "gate", "count", "tracker"};
    rig.spec().b = {"tracker=old"};
    rig.spec().budget = 12;
    rig.setup.tracks[1].labels.origin.maker = LabelMaker::kModel;
    const Json report = rig.RunAndReport();
    EXPECT_THAT(report["notes"].dump(), ::testing::HasSubstr("1 of 8 tracks is model-labelled")) << kind;
    EXPECT_EQ(Json(ReportFromJson(FindKind(kind), report)).dump(), report.dump()) << kind;
  }
}

TEST(DeviceVariation, NamesNoOutlierAmongHealthyDevices) {
  for (uint64_t seed = 0; seed < 50; ++seed) {
    SyntheticRig rig("variation", seed);
    rig.noise.device = 0.015;
    EXPECT_EQ(OutliersOf(rig.RunAndReport()), Json::object()) << seed;
  }
}

TEST(DeviceVariation, NamesTheOutlierAndItsCause) {
  const std::map<std::string, std::function<void(Take&)>> faults = {
      {"level", [](Take& take) { take.conditions["mic_gain"] = 80; }},
      {"clock", [](Take& take) { take.conditions["clock_drift_ppm"] = 2000; }},
      {"overruns", [](Take& take) { take.fault = {FaultKind::kOverrun, "lost samples"}; }},
      {"link", [](Take& take) { take.fault = {FaultKind::kLink, "/dev/clock is gone"}; }},
      {"unknown", [](Take& take) { *take.scores.f1 -= 0.2; }}};
  for (const size_t devices : {2, 3, 4}) {
    for (const auto& fault : faults) {
      SyntheticRig rig("variation", 1, 25, devices);
      rig.noise.device = 0.01;
      rig.spoil = [&](Take& take) { take.device_id == "d1" ? fault.second(take) : void(); };
      EXPECT_EQ(OutliersOf(rig.RunAndReport()), Json({{"d1", fault.first}})) << devices;
    }
  }
}

TEST(DeviceVariation, NamesADeviceWhoseWorkTheOthersTookOver) {
  for (const int last_play : {0, 1, 24}) {
    SyntheticRig rig("variation", 1);
    rig.noise.device = 0.01;
    rig.Run();
    for (Take& take : rig.takes) {
      if (take.device_id != "d3" || take.play < last_play) continue;
      take.play == last_play ? void(take.fault = {FaultKind::kLink, "unplugged"}) : void(take.device_id = "d0");
    }
    EXPECT_EQ(OutliersOf(MakeProcedure(rig.setup)->Report(rig.takes)), Json({{"d3", "link"}})) << last_play;
  }
}

TEST(MixedFirmware, IsScoredApartOrSaidToBeMixed) {
  for (const std::string kind : {"evaluate", "multi-sweep", "variation"}) {
    SyntheticRig rig(kind, 1, 8);
    rig.spec().params = {"x"};
    for (DeviceInfo& device : rig.setup.devices) device.build = device.id < "d2" ? "new" : "old";
    rig.spoil = [](Take& take) { take.scores.f1 = take.device_id < "d2" ? 0.75 : 0.25; };
    const Json report = rig.RunAndReport();
    EXPECT_THAT(report["notes"].dump(), ::testing::HasSubstr("different firmware"));
    EXPECT_EQ(report["f1"], kind == "evaluate" ? Json(0.75) : Json());
    if (kind != "evaluate") continue;
    EXPECT_EQ(report["builds"][1]["f1"], 0.25);
    EXPECT_EQ(report["builds"][1]["scored_tracks"], 8);
    EXPECT_THAT(report["summary"].dump(), ::testing::HasSubstr("Build old (d2, d3): F1 0.250"));
  }
}

TEST(DeviceVariation, CountsThePlaysWithWhichAComparisonFindsADifference) {
  SyntheticRig survey("variation", 1);
  survey.spec().repeats = 2;
  survey.spec().difference = 0.05;
  const size_t plays = survey.RunAndReport()["plays_needed"][0]["plays"];
  int found = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    SyntheticRig rig("compare", seed, plays);
    rig.noise.value_by_track = 0.15 / std::sqrt(2);  // as between real clips
    rig.spec().b = {"x=1"};
    rig.truth = [](const Configuration& c) { return c.empty() ? 0.5 : 0.55; };
    found += rig.RunAndReport()["verdict"] == "b" ? 1 : 0;
  }
  EXPECT_NEAR(found, 80, 13);
}

}  // namespace
}  // namespace tactus::testing
