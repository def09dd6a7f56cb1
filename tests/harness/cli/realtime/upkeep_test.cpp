#include "tests/harness/cli/realtime/live_bench.h"

namespace tactus::testing {
namespace {

class LiveUpkeep : public LiveBench {};

TEST_F(LiveUpkeep, DoctorPassesAGoodRigAndLeavesItsCalibration) {
  StartDevices(2);
  const Finished doctor = Run(OnRig({"doctor", "--ports", "auto", "--json"}));
  ASSERT_EQ(doctor.status, 0) << doctor.out << doctor.err;
  std::map<std::string, int> passed;
  const Json report = doctor.json();
  for (const Json& check : report["checks"]) passed[check["check"]] += check["status"] == "ok" ? 1 : 0;
  for (const char* check : {"permissions", "modem-manager", "audio"}) EXPECT_EQ(passed[check], 1) << check;
  for (const char* check : {"device", "microphone"}) EXPECT_EQ(passed[check], 2) << check;
  EXPECT_TRUE(passed.contains("clock") && passed.contains("database"));

  const Json devices = Run({"devices", "--json"}).json()["devices"];
  ASSERT_EQ(devices.size(), 2);
  EXPECT_EQ(devices[1]["id"], "SIM1-1");
  EXPECT_NEAR(devices[1]["calibration"]["delay_ms"].get<double>(), 10, 25);
}

TEST_F(LiveUpkeep, MonitorOutlastsOneDeviceAndStopsTheOthersStream) {
  StartDevices(2, {"--dialect", "v22-newer", "--sim-fault", "1:die@1"});
  const Finished monitor = Run({"monitor", "--duration", "3", "--json"});
  EXPECT_EQ(monitor.status, 1);
  const Json devices = monitor.json()["devices"];
  EXPECT_GE(devices[0]["seconds"], 3);
  EXPECT_EQ(devices[0]["conditions"]["lost_lines"], 0);
  EXPECT_THAT(devices[1]["error"].get<std::string>(), ::testing::HasSubstr("the port has gone"));
  const std::string trace = simulator_->err();
  EXPECT_GT(trace.rfind("dev0 < stream off"), trace.rfind("dev0 < stream fast"));
}

TEST_F(LiveUpkeep, APromotedSetOutlastsARebootAndSoDoesItsRollback) {
  std::filesystem::copy(SourceDir() / "firmware", dir_ / "firmware", std::filesystem::copy_options::recursive);
  ASSERT_EQ(Run({"compare", "--b", "bpmmax=190", "--ports", "sim:2", "--patterns", "full-mix"}).status, 0);
  ASSERT_EQ(Run({"promote", "1", "--force", "--firmware", dir_ / "firmware"}).status, 0);
  StartDevices(2);
  ASSERT_EQ(Run({"send", "--ports", Port(1), "set", "bpmmax", "170"}).status, 0);
  const std::string factory_value = Held(0, "bpmmax");

  const Finished applied = Run({"fleet", "apply", "--canary", "SIM1-1", "--json"});
  ASSERT_EQ(applied.status, 0) << applied.out << applied.err;
  EXPECT_EQ(applied.json()["devices"][0]["id"], "SIM1-1");
  Run({"send", "reboot"});
  for (const int device : {0, 1}) EXPECT_EQ(std::stod(Held(device, "bpmmax")), 190);

  ASSERT_EQ(Run({"fleet", "rollback"}).status, 0);
  EXPECT_EQ(std::stod(Held(1, "bpmmax")), 170);
  Run({"send", "reboot"});
  for (const int device : {0, 1}) EXPECT_EQ(Held(device, "bpmmax"), factory_value);
}

}  // namespace
}  // namespace tactus::testing
