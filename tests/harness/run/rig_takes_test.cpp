#include "harness/run/live/rig_takes.h"

#include <set>

#include "harness/rig/virtual/virtual_rig.h"
#include "harness/run/live/device_checks.h"
#include "tests/support/errors.h"

namespace tactus {
namespace {

class BenchOnSimulatedRig : public ::testing::Test {
 protected:
  BenchOnSimulatedRig() {
    setup_.spec.library.track_ids = {"strong-beats"};
    setup_.spec.library.duration_s = 6;
    setup_.tracks = LoadLibrary(setup_.spec.library);
    ExperimentRow row;
    row.spec_json = "{}";
    id_ = AddExperiment(database_, row);
  }

  // Three values, rotated over three devices.
  std::vector<Take> Measure(int repeats, const std::vector<std::string>& faults = {}) {
    setup_.spec.rig.ports = {"sim:3"};
    setup_.spec.rig.sim_faults = faults;
    VirtualRig rig(setup_.spec.rig);
    setup_.settings = CommonSettings(rig.devices());
    std::vector<Trial> trials;
    for (int repeat = 0; repeat < repeats; ++repeat) {
      for (size_t value = 0; value < 3; ++value)
        trials.push_back({"test", Configuration{{"bayesacf", std::to_string(value)}}, 0, repeat, value + repeat});
    }
    Ledger ledger(database_, id_, [](const Take&, bool) {});
    ModelCache models(database_);
    return RigTakes(rig, setup_, ledger, models, {}).Measure(trials);
  }

  int Plays() { return FindExperiment(database_, id_).plays; }
  long InvalidTakes() { return std::ranges::count(LoadTakes(database_, id_), false, &Take::valid); }

  Database database_{":memory:", Database::Access::kCreate};
  tactus::Setup setup_;
  ExperimentId id_ = 0;
};

TEST_F(BenchOnSimulatedRig, TrialsShareAPlayAndSitWhereTheyAsk) {
  const std::vector<Take> takes = Measure(2);
  EXPECT_EQ(Plays(), 2);
  for (const Take& take : takes) {
    EXPECT_EQ(take.device_id, "sim-" + std::to_string(take.trial.device_slot % 3));
    EXPECT_TRUE(take.simulated && take.scores.f1);
  }
}

TEST_F(BenchOnSimulatedRig, StoredTrialsAreNotPlayedAgain) {
  Measure(1);
  EXPECT_EQ(Measure(2).front().play, 1);
  EXPECT_EQ(Plays(), 2);
}

TEST_F(BenchOnSimulatedRig, TheOthersTakeOverFromALostDevice) {
  for (const Take& take : Measure(3, {"1:unplug"})) {
    EXPECT_TRUE(take.valid());
    EXPECT_NE(take.device_id, "sim-1");
  }
  EXPECT_EQ(InvalidTakes(), 1);
}

TEST_F(BenchOnSimulatedRig, AFaultyTakeIsKeptUnscoredAndRedoneAtLastElsewhere) {
  EXPECT_TRUE(std::ranges::all_of(Measure(1, {"0:lost-lines"}), &Take::valid));
  EXPECT_EQ(InvalidTakes(), RigTakes::kMostAttempts - 1);
  const Take faulty = LoadTakes(database_, id_).front();
  EXPECT_THAT(faulty.fault.message, ::testing::HasSubstr("lost"));
  EXPECT_FALSE(faulty.scores.f1);
}

TEST_F(BenchOnSimulatedRig, ADeviceThatKeepsFailingIsRetired) {
  EXPECT_TRUE(std::ranges::all_of(Measure(9, {"0:lost-lines"}), &Take::valid));
  EXPECT_EQ(InvalidTakes(), RigTakes::kFaultsToRetire);
}

TEST_F(BenchOnSimulatedRig, ARigWithNoSoundDeviceStops) {
  EXPECT_THAT([&] { Measure(30, {"0:lost-lines", "1:lost-lines", "2:unplug"}); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("no device gives valid plays")));
  EXPECT_LE(Plays(), 2 * RigTakes::kFaultsToGiveUp);
}

}  // namespace
}  // namespace tactus
