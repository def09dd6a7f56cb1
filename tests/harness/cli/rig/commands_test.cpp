#include <gmock/gmock.h>

#include <csignal>

#include "harness/base/json.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

// A machine with no boards and no sound server.
class RigCommands : public ::testing::Test {
 protected:
  Finished Run(std::vector<std::string> arguments) const { return RunHarness(std::move(arguments), environment_); }

  std::map<std::string, Json> DoctorChecks(std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {"doctor", "--json"});
    const Finished doctor = Run(flags);
    EXPECT_EQ(doctor.status, 1) << doctor.err;
    const Json report = doctor.json();
    std::map<std::string, Json> checks;
    for (const Json& check : report["checks"]) {
      checks[check["check"]] = check;
      EXPECT_EQ(check["remedy"].is_string(), check["status"] == "warning" || check["status"] == "problem") << check;
    }
    return checks;
  }

  TempDir root_;
  std::vector<std::string> environment_ = {"TACTUS_SYSTEM_ROOT=" + root_.path().string(),
                                           "PULSE_SERVER=unix:" + root_ / "no-server"};
};

TEST_F(RigCommands, WorkOnSimulatedDevicesOrSayWhyNot) {
  EXPECT_EQ(Run({"devices", "--ports", "sim:3", "--json"}).json()["devices"].at(2)["simulated"], true);
  EXPECT_EQ(Run({"send", "--ports", "sim:1", "set", "bayesacf", "0.5"}).out, "bayesacf = 0.500  [bayesian]\n");
  EXPECT_EQ(Run({"send", "--ports", "sim:1", "get nosuch"}).status, 1);
  EXPECT_EQ(Run({"doctor", "--ports", "sim:1"}).status, 0);
  EXPECT_THAT(Run({"calibrate", "--ports", "sim:1"}).err, HasSubstr("need no calibration"));
}

TEST_F(RigCommands, ConfigureTakesANameOrAFileHoweverItIsSaved) {
  const auto configure = [&](const std::string& config) {
    return Run({"configure", config, "--ports", "sim:1", "--json"});
  };
  EXPECT_EQ(configure("hat").json()["devices"].at(0)["config"]["ledWidth"], 89);
  const Finished scarf =
      configure(root_.Write("scarf.json", "\xEF\xBB\xBF{\r\n  \"ledWidth\": 30,\r\n  \"ledPinn\": 3\r\n}\r\n"));
  EXPECT_EQ(scarf.status, 0);
  EXPECT_EQ(scarf.json()["devices"].at(0)["config"]["ledWidth"], 30);
  EXPECT_THAT(scarf.err, HasSubstr("does not know the key 'ledPinn'"));
  const Finished refused = configure(root_.Write("bad.json", R"({"ledWidth": 0})"));
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, AllOf(HasSubstr("bad.json"), HasSubstr("ledWidth")));
}

TEST_F(RigCommands, ConfigureTakesAMapAndAPalette) {
  const std::string map = root_.Write("vee.xmodel", R"(<custommodel CustomModel="1,,2;,3,"/>)");
  const std::string palette = root_.Write("palette0.json", R"({"palette":[0,255,0,0,255,0,0,255]})");
  const std::string config = root_.Write("coat.json", R"({"ledPin":3,"zones":[1,2]})");
  const Finished finished =
      Run({"configure", config, "--map", map, "--palette", palette, "--ports", "sim:1", "--json"});
  const Json kept = finished.json()["devices"].at(0)["config"];
  EXPECT_EQ(kept["ledWidth"], 3);
  EXPECT_EQ(kept["ledPalette"], "00ff0000ff0000ff");
  EXPECT_THAT(finished.err, HasSubstr("does not know the key 'zones'"));
  EXPECT_THAT(Run({"configure", map, "--ports", "sim:1"}).out, HasSubstr("3 x 1 LEDs on pin 10, mapped"));
  const Finished lost = Run({"configure", root_.Write("copy.json", kept.dump()), "--ports", "sim:1"});
  EXPECT_EQ(lost.status, 1);
  EXPECT_THAT(lost.err, HasSubstr("give that with --map"));
}

TEST_F(RigCommands, MonitorShowsLiveValuesAndEndsWithStatisticsAtCtrlC) {
  Process monitor(Harness({"monitor", "--ports", "sim:2", "--json"}), environment_);
  ASSERT_TRUE(WaitUntil([&] { return monitor.err().find("sim-1") != std::string::npos; }));
  monitor.Signal(SIGINT);
  const Finished finished = monitor.Wait();
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("BPM"), HasSubstr("phase"), HasSubstr("level"), HasSubstr("confidence")));
  EXPECT_GT(finished.json()["devices"].at(1)["conditions"]["raw_level"], 0);
}

TEST_F(RigCommands, RefuseBadInputWithItsCause) {
  const std::string links = root_ / "links";
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"devices"}, "found no device"},
      {{"devices", "--ports", root_ / "gone"}, "gone: cannot open"},
      {{"evaluate", "--ports", root_.Write("file", "")}, "not a serial port"},
      {{"send", "--ports", "sim:1", "reset"}, "erases the device config"},
      {{"send", "--ports", "sim:1", "get x\nreset"}, "one line"},
      {{"send", "--ports", "sim:1", std::string(768, 'x')}, "at most 767"},
      {{"monitor", "--ports", "sim:1", "--duration", "0"}, "--duration"},
      {{"calibrate", "--volume", "2"}, "--volume"},
      {{"simulate", "--link-dir", links, "--listen", "null", "--devices", "0"}, "--devices"},
      {{"simulate", "--link-dir", links, "--listen", "null", "--dialect", "v9"}, "--dialect"},
      {{"simulate", "--link-dir", links, "--listen", "null", "--sim-fault", "1:junk"}, "numbered from 0 to 0"},
      {{"simulate", "--link-dir", links, "--listen", "null", "--sim-fault", "0:stall@soon"}, "seconds"},
      {{"simulate", "--link-dir", links, "--listen", "null", "--sim-fault", "0:fire"}, "half-lines"},
      {{"simulate", "--link-dir", root_ / "file/x", "--listen", "null"}, "cannot make"}};
  for (const auto& [arguments, cause] : cases) {
    const Finished finished = Run(arguments);
    EXPECT_EQ(finished.status, 2) << cause;
    EXPECT_THAT(finished.err, HasSubstr(cause));
  }
}

TEST_F(RigCommands, DoctorGivesEveryProblemARemedy) {
  root_.Write("proc/77/comm", "ModemManager\n");
  auto checks =
      DoctorChecks({"--audio-device", "no-such-card", "--db", root_.Write("notes.db", std::string(999, 'x'))});
  for (const char* check : {"ports", "audio", "database"}) EXPECT_EQ(checks[check]["status"], "problem") << check;
  EXPECT_EQ(checks["modem-manager"]["status"], "warning");

  root_.Write("etc/udev/rules.d/70-tactus.rules", ReadText(SourceDir() / "deploy/70-tactus.rules"));
  checks = DoctorChecks({"--audio-device", "null"});
  EXPECT_EQ(checks["modem-manager"]["status"], "ok");
  EXPECT_THAT(checks["audio"]["detail"].get<std::string>(), HasSubstr("does not play in real time"));
}

}  // namespace
}  // namespace tactus::testing
