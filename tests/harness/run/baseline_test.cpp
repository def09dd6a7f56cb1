#include "harness/experiment/baseline.h"

#include "harness/base/json.h"
#include "harness/device/device_client.h"
#include "harness/run/live/device_changes.h"
#include "harness/run/live/device_checks.h"
#include "tests/harness/device/tapped_link.h"
#include "tests/support/errors.h"

namespace tactus {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

DeviceInfo DeviceHolding(const std::string& id, std::optional<StockBuild> build, const Configuration& held = {}) {
  TappedLink link(build);
  DeviceClient client(link);
  client.Apply(held, FlashWrites::kAllowed);
  client.LearnSettings();
  client.SetIdentity(id, "/dev/" + id);
  return client.info();
}

class Baselines : public ::testing::Test {
 protected:
  // Through JSON, as a report or a resumed run gets it.
  tactus::Setup Prepare() const {
    SettingsTable common = CommonSettings(devices_);
    AdoptFoundValues(spec_, devices_, common);
    return {spec_, {}, devices_, Json(common).get<SettingsTable>()};
  }
  Plan PlanOf(int plays) const {
    Plan plan;
    plan.plays = plays;
    CheckFlashWritesAllowed(Prepare(), devices_);
    NoteDeviceChanges(Prepare(), devices_, plan);
    return plan;
  }

  ExperimentSpec spec_;
  std::vector<DeviceInfo> devices_;
};

TEST_F(Baselines, ADevicesOwnValuesAreSetAsideAndThePlanSaysSo) {
  devices_ = {DeviceHolding("A", std::nullopt, {{"bpmmin", "70"}})};
  EXPECT_THAT(BaselineOf(Prepare(), devices_[0]).settings, IsEmpty());
  EXPECT_THAT(PlanOf(1).notes, ElementsAre(HasSubstr("A holds bpmmin=70, which is set aside")));
  EXPECT_THAT(AsFoundNotes(Prepare()), IsEmpty());
  EXPECT_EQ(Describe(Prepare().settings, {}), "defaults");
}

TEST_F(Baselines, AsFoundEachKeepsItsOwnExceptWhereValuesAreCompared) {
  devices_ = {DeviceHolding("A", std::nullopt, {{"bpmmin", "70"}, {"bpmmax", "190"}}),
              DeviceHolding("B", std::nullopt, {{"peaktau", "4"}, {"bpmmax", "180"}})};
  spec_.rig.as_found = true;
  spec_.params = {"BPMMAX"};
  const tactus::Setup setup = Prepare();
  EXPECT_EQ(BaselineOf(setup, devices_[0]).settings, (Configuration{{"bpmmin", "70"}, {"bpmmax", "190"}}));
  EXPECT_EQ(BaselineOf(setup, devices_[1]).settings, (Configuration{{"peaktau", "4"}, {"bpmmax", "190"}}));
  EXPECT_EQ(Describe(setup.settings, {}), "as found");
  EXPECT_THAT(AsFoundNotes(setup),
              ElementsAre(HasSubstr("as found on A: bpmmax=190,bpmmin=70"), HasSubstr("as found on B: peaktau=4 is")));
}

TEST_F(Baselines, AnUnknownBuildIsMeasuredAsFoundEvenBesideAKnownOne) {
  devices_ = {DeviceHolding("A", StockBuild::kV22), DeviceHolding("B", StockBuild::kMarch)};
  for (int order = 0; order < 2; ++order, std::swap(devices_[0], devices_[1])) {
    for (const DeviceInfo& device : devices_) EXPECT_THAT(BaselineOf(Prepare(), device).settings, IsEmpty());
    EXPECT_THAT(AsFoundNotes(Prepare()), ElementsAre(HasSubstr("as found on B: the defaults of this build")));
  }
}

TEST_F(Baselines, DevicesWhoseDefaultsDifferAllGetTheFirsts) {
  devices_ = {DeviceHolding("A", StockBuild::kV22, {{"lookahead", "50"}}), DeviceHolding("B", StockBuild::kV22)};
  EXPECT_THAT(BaselineOf(Prepare(), devices_[0]).settings, IsEmpty());
  EXPECT_EQ(BaselineOf(Prepare(), devices_[1]).settings, (Configuration{{"lookahead", "50"}}));
}

TEST_F(Baselines, WhatWouldTakeAWriteIsLeftAsFoundUnlessWritesAreAllowed) {
  devices_ = {DeviceHolding("A", StockBuild::kNewer, {{"pulseonsetfloor", "0.6"}})};
  spec_.params = {"peaktau"};
  EXPECT_EQ(BaselineOf(Prepare(), devices_[0]).settings, (Configuration{{"pulseonsetfloor", "0.6"}}));
  EXPECT_THAT(AsFoundNotes(Prepare()), ElementsAre(HasSubstr("pulseonsetfloor=0.6 is not the default")));
  EXPECT_EQ(PlanOf(10).flash_writes, 0);
  spec_.set = {"pulseonsetfloor=0.6"};
  EXPECT_EQ(PlanOf(10).flash_writes, 0);
  spec_.set = {"pulseonsetfloor=0.2"};
  EXPECT_INPUT_ERROR(PlanOf(10), "--allow-flash-writes");
  spec_.set.clear();
  spec_.modes = {"slots"};
  EXPECT_INPUT_ERROR(PlanOf(10), "slotswitchthresh");
  spec_ = {};
  spec_.kind = Kind::kTune;
  EXPECT_INPUT_ERROR(PlanOf(10), "and 27 others");
}

TEST_F(Baselines, ThePlanCountsTheWrites) {
  devices_ = {DeviceHolding("A", StockBuild::kNewer, {{"pulseonsetfloor", "0.6"}})};
  spec_.rig.allow_flash_writes = true;
  EXPECT_THAT(BaselineOf(Prepare(), devices_[0]).settings, IsEmpty());
  EXPECT_EQ(PlanOf(10).flash_writes, 2);  // to the default, and back
  spec_.params = {"pulseonsetfloor"};
  EXPECT_EQ(PlanOf(10).flash_writes, 11);
  spec_.params = {"pulseonsetfloor", "bpmmin", "bpmmax"};
  EXPECT_THAT(PlanOf(10).notes, ElementsAre(HasSubstr("pulseonsetfloor=0.6 is not known exactly"),
                                            HasSubstr("At most 22 flash writes on A")));
}

TEST_F(Baselines, AnExperimentDoesNotResumeOnOtherFoundValues) {
  devices_ = {DeviceHolding("A", StockBuild::kNewer, {{"pulseonsetfloor", "0.6"}})};
  const tactus::Setup setup = Prepare();
  const auto resume_holding = [&](const Configuration& held) {
    CheckStillAsFound(setup, std::vector{DeviceHolding("A", StockBuild::kNewer, held)});
  };
  EXPECT_NO_THROW(resume_holding({{"pulseonsetfloor", "0.6"}, {"peaktau", "4"}}));
  EXPECT_INPUT_ERROR(resume_holding({}), "Set it back to 0.6");
  EXPECT_INPUT_ERROR(resume_holding({{"pulseonsetfloor", "0.6"}, {"bpmmin", "60"}}), "now holds bpmmin=60");
}

}  // namespace
}  // namespace tactus
