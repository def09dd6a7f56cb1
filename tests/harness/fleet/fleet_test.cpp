#include "harness/fleet/fleet.h"

#include <deque>

#include "firmware/boards/host/hosted_device.h"
#include "harness/base/errors.h"
#include "harness/device/link/line_splitter.h"
#include "tests/harness/device/tapped_link.h"
#include "tests/harness/promotion/promotion_fixture.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

// The real firmware, with a flash that lasts from one connection to the next.
class UnpluggableDevice final : public Link {
 public:
  explicit UnpluggableDevice(const std::string& id) : device(id) {}

  void Send(std::string_view line) override {
    if (is_unplugged) return;
    device.Type(std::string(line) + "\n");
    is_unplugged = line == unplug_after;
  }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override {
    lines_.Append(device.TakeOutput());
    return lines_.TakeLine();
  }
  bool Has(const std::string& name, const std::string& value) {
    return device.Ask("get " + name).starts_with(name + " = " + value);
  }

  fw::HostedDevice device;
  std::string unplug_after = "never";
  bool is_unplugged = false;

 private:
  LineSplitter lines_;
};

class RollingOut : public PromotionFixture {
 protected:
  void SetUp() override {
    PromotionFixture::SetUp();
    for (const char* id : {"A", "B", "C"}) devices.emplace_back(id);
    Promote(database, Store(), options);
  }

  Fleet Connect() {
    Fleet fleet;
    for (UnpluggableDevice& device : devices) {
      const auto client = std::make_shared<DeviceClient>(device);
      fleet.push_back({client->info(), client, ""});
    }
    return fleet;
  }

  static std::string Outcomes(const Json& rollout) {
    EXPECT_TRUE(MatchesSchema("fleet.schema.json", rollout.dump()));
    std::string text;
    for (const Json& device : rollout["devices"]) {
      text += device["id"].get<std::string>() + ":" + device["outcome"].get<std::string>() + " ";
    }
    return text;
  }
  std::string Apply() { return Outcomes(ApplyToFleet(database, Connect(), rollout, {})); }
  std::string RollBack() { return Outcomes(RollBackFleet(database, Connect())); }

  std::deque<UnpluggableDevice> devices;
  RolloutOptions rollout{std::nullopt, "", false, std::chrono::milliseconds(0)};
};

TEST_F(RollingOut, SavesTheWholeSetAndRollsBackBothRamAndFlash) {
  UnpluggableDevice& b = devices[1];
  b.device.Type("set bpmmin 41\nsave\nset bpmmin 42\n");
  rollout.canary = "C";
  EXPECT_EQ(Apply(), "C:applied A:applied B:applied ");
  b.device.PowerCycle();
  EXPECT_TRUE(b.Has("bpmmax", "187.5"));
  EXPECT_FALSE(b.Has("bpmmin", "41"));
  EXPECT_EQ(Apply(), "C:unchanged A:unchanged B:unchanged ");

  EXPECT_EQ(RollBack(), "B:restored A:restored C:restored ");
  EXPECT_TRUE(b.Has("bpmmin", "42"));
  b.device.PowerCycle();
  EXPECT_TRUE(b.Has("bpmmin", "41"));
  EXPECT_FALSE(b.Has("bpmmax", "187.5"));
  EXPECT_THROW(RollBack(), InputError);
}

TEST_F(RollingOut, StopsAtACanaryThatCannotSaveAndPutsItBack) {
  devices[0].device.board().flash().CutPowerAfter(0);
  EXPECT_EQ(Apply(), "A:failed B:skipped C:skipped ");
  for (UnpluggableDevice& device : devices) EXPECT_FALSE(device.Has("bpmmax", "187.5"));
  EXPECT_EQ(devices[1].device.board().flash().operations(), 0);
}

TEST_F(RollingOut, UndoesInOneRollbackARolloutThatWasCutShortAndCarriedOn) {
  devices[1].unplug_after = "save";
  EXPECT_EQ(Apply(), "A:applied B:failed C:skipped ");
  devices[1].unplug_after = "never";
  devices[1].is_unplugged = false;
  EXPECT_EQ(Apply(), "A:unchanged B:unchanged C:applied ");
  EXPECT_EQ(RollBack(), "C:restored B:restored A:restored ");
  for (UnpluggableDevice& device : devices) {
    device.device.PowerCycle();
    EXPECT_FALSE(device.Has("bpmmax", "187.5"));
  }
}

TEST_F(RollingOut, ChangesNothingInADryRunOrWhenOneDeviceCannotTakeTheSet) {
  rollout.dry_run = true;
  EXPECT_EQ(Apply(), "A:planned B:planned C:planned ");
  rollout.dry_run = false;
  Fleet fleet = Connect();
  fleet[2].info.settings_version = version + 2;
  EXPECT_THROW(ApplyToFleet(database, fleet, rollout, {}), InputError);
  EXPECT_FALSE(devices[0].Has("bpmmax", "187.5"));
}

TEST_F(RollingOut, ShowsDriftFromTheDefaultsFlashAndThePromotion) {
  devices[1].device.Type("set bpmmin 41\nset fastagcperiod 4321\nsave\nset bpmmax 187.5\n");
  const Json status = FleetStatus(database, Connect());
  EXPECT_TRUE(MatchesSchema("fleet.schema.json", status.dump()));
  EXPECT_EQ(status["devices"][0]["settings_version"], version);
  EXPECT_EQ(status["devices"][0]["drift"].size(), 0);
  const Json& b = status["devices"][1];
  EXPECT_EQ(status["devices"][0]["promotions"], Json::array());
  EXPECT_EQ(b["promotions"], Json::array({1}));
  ASSERT_EQ(b["drift"].size(), 1);
  EXPECT_EQ(b["drift"][0]["name"], "bpmmin");
  ASSERT_EQ(b["unsaved"].size(), 1);
  EXPECT_EQ(b["unsaved"][0]["name"], "bpmmax");
  EXPECT_EQ(b["unpromoted"][0]["name"], "bpmmin");
}

TEST_F(RollingOut, LeavesADeviceItsOwnPreampInRamAndInFlashUnlessToldToResetIt) {
  UnpluggableDevice& hat = devices[0];
  hat.device.Type("set preamp 4\nsave\nset preamp 6\n");
  const Json report = ApplyToFleet(database, Connect(), rollout, {});
  EXPECT_EQ(report["devices"][0]["kept"], Json::parse(R"([{"name":"preamp","value":6.0,"promoted":1.0}])"));
  EXPECT_TRUE(hat.Has("preamp", "6"));
  hat.device.PowerCycle();
  EXPECT_TRUE(hat.Has("preamp", "4"));
  EXPECT_TRUE(hat.Has("bpmmax", "187.5"));
  const Json status = Json(FleetStatus(database, Connect()))["devices"][0];
  EXPECT_EQ(status["own"][0]["name"], "preamp");
  EXPECT_EQ(status["drift"], Json::array());
  EXPECT_EQ(status["unpromoted"], Json::array());

  rollout.reset = {"PreAmp"};
  EXPECT_EQ(Apply(), "A:applied B:unchanged C:unchanged ");
  EXPECT_TRUE(hat.Has("preamp", "1"));
  RollBack();
  hat.device.PowerCycle();
  EXPECT_TRUE(hat.Has("preamp", "4"));
}

TEST_F(RollingOut, NamesTheValuesThatItWouldResetAndKeepsThoseThatItIsToldTo) {
  devices[0].device.Type("set bpmmin 41\nset bayesacf 0.9\nsave\nset bayesacf 0.3\n");
  rollout.dry_run = true;
  EXPECT_EQ(ApplyToFleet(database, Connect(), rollout, {}).devices[0].resets,
            (std::vector<std::string>{"bayesacf", "bpmmin"}));
  rollout.dry_run = false;
  for (const char* name : {"bpmmax", "no-such-setting"}) {
    rollout.keep = {name};
    EXPECT_THROW(Apply(), InputError) << name;
  }
  rollout.keep = {kAllSettings};
  rollout.reset = {"bayesacf"};
  Apply();
  devices[0].device.PowerCycle();
  EXPECT_TRUE(devices[0].Has("bpmmin", "41"));
  EXPECT_FALSE(devices[0].Has("bayesacf", "0.9"));
  EXPECT_TRUE(devices[0].Has("bpmmax", "187.5"));
}

TEST_F(RollingOut, ARollbackLeavesTheLightsAndThePreampThatWereSetSince) {
  Apply();
  devices[0].device.Type("set dimmer 0.5\nset preamp 3\nsave\n");
  EXPECT_EQ(Outcomes(RollBackFleet(database, Connect(), true)), "C:planned B:planned A:planned ");
  EXPECT_TRUE(devices[0].Has("bpmmax", "187.5"));
  RollBack();
  devices[0].device.PowerCycle();
  EXPECT_FALSE(devices[0].Has("bpmmax", "187.5"));
  EXPECT_TRUE(devices[0].Has("dimmer", "0.5"));
  EXPECT_TRUE(devices[0].Has("preamp", "3"));
}

TEST_F(RollingOut, TellsOfEachStepOfEachDevice) {
  devices.pop_back();
  std::vector<std::string> steps;
  rollout.observer = [&](const RolloutReport& so_far) { steps.push_back(Outcomes(so_far)); };
  Apply();
  EXPECT_EQ(steps, (std::vector<std::string>{"A:setting B:waiting ", "A:on_trial B:waiting ", "A:saving B:waiting ",
                                             "A:applied B:waiting ", "A:applied B:setting ", "A:applied B:saving ",
                                             "A:applied B:applied "}));
}

class StockFleet : public RollingOut {
 protected:
  static Fleet FleetOf(TappedLink& link) {
    const auto client = std::make_shared<DeviceClient>(link);
    return {{client->info(), client, ""}};
  }
  Json StatusOf(TappedLink& link) {
    const Json status = FleetStatus(database, FleetOf(link));
    EXPECT_TRUE(MatchesSchema("fleet.schema.json", status.dump()));
    return status["devices"][0];
  }
};

TEST_F(StockFleet, UnsavedIsUnknownExceptForWhatIsNeverSaved) {
  TappedLink link(StockBuild::kV22);
  link.Send("set bayesacf 0.7");
  EXPECT_EQ(StatusOf(link)["unsaved"], nullptr);
  link.Send("set enscooldown 100");
  link.Send("set bandflux_gamma 30");
  const Json status = StatusOf(link);
  EXPECT_EQ(status["drift"].size(), 3);
  EXPECT_EQ(status["unsaved"], Json::parse(R"([{"name":"bandflux_gamma","value":30.0,"saved":20.0},
                                               {"name":"enscooldown","value":100,"saved":250}])"));
  EXPECT_EQ(status["unsaved_is_complete"], false);
}

TEST_F(StockFleet, DriftIsFromTheBuildsOwnDefaultsOrUnknown) {
  TappedLink uploaded(StockBuild::kV22);
  for (const char* command : {"set peaktau 2", "set releasetau 5", "set lookahead 50"}) uploaded.Send(command);
  EXPECT_EQ(StatusOf(uploaded)["drift"], Json::array());
  TappedLink newest(StockBuild::kNewer);
  newest.Send("set pulseonsetfloor 0.6");
  EXPECT_EQ(StatusOf(newest)["drift"], Json::parse(R"([{"name":"pulseonsetfloor","value":0.6,"default":0.2}])"));
  TappedLink march(StockBuild::kMarch);
  EXPECT_EQ(StatusOf(march)["drift"], nullptr);
}

TEST_F(StockFleet, AWinnerFromTheNewestBuildIsRolledOutToItAndBack) {
  TappedLink link(StockBuild::kNewer);
  const DeviceInfo real = DeviceClient(link).info();
  rig.setup.settings = real.settings;
  for (DeviceInfo& device : rig.setup.devices) device.dialect = real.dialect;
  rig.spec().b = {"bpmmax=187.5", "plpdecay=0.5"};
  Promote(database, Store(), options);
  const auto saved_decay = [&] {
    link.Send("reboot");
    return DeviceClient(link).info().found.at("plpdecay");
  };
  EXPECT_TRUE(ApplyToFleet(database, FleetOf(link), rollout, {}).ok());
  EXPECT_EQ(saved_decay(), "0.5");
  EXPECT_TRUE(RollBackFleet(database, FleetOf(link)).ok());
  EXPECT_EQ(saved_decay(), "0.2");
  TappedLink v22(StockBuild::kV22);
  EXPECT_THROW(ApplyToFleet(database, FleetOf(v22), rollout, {}), InputError);
}

}  // namespace
}  // namespace tactus::testing
