#include <gmock/gmock.h>

#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class ConsoleCommands : public ::testing::Test {
 protected:
  void SetUp() override { device.TakeOutput(); }
  std::string Send(std::string_view bytes) {
    device.Type(bytes);
    return device.TakeOutput();
  }

  fw::HostedDevice device;
};

TEST_F(ConsoleCommands, AnswerInTheShapesOfV22) {
  const std::vector<std::pair<std::string, std::string>> exchanges = {
      {"set bayesacf 0.7", "bayesacf = 0.700  [bayesian]"},
      {"get BayesACF", "bayesacf = 0.700  [bayesian]"},
      {"show bayesacf", "bayesacf = 0.700  [bayesian]"},
      {"set  bayesacf   0.1234 ", "bayesacf = 0.1234  [bayesian]"},
      {"set bayesacf 0.30000000000000004", "bayesacf = 0.300  [bayesian]"},
      {"set fastagc 0", "fastagc = off  [agc]"},
      {"set fastagcperiod 3000", "fastagcperiod = 3000  [agc]"},
      {"set generator Water", "generator = water  [light]"},
      {"set bayesacf", "Usage: set <name> <value>"},
      {"set nosuch 1", "Unknown setting: nosuch"},
      {"get nosuch", "Unknown setting: nosuch"},
      {"show nosuch", "No settings in category: nosuch"},
      {"json settings nosuch", R"({"settings":[]})"},
      {"test lock hwgain 35", "OK locked at 35"},
      {"test lock hwgain", "OK locked at 35"},
      {"test lock hwgain 99", "WARNING: Gain 99 out of range (0-80), will be clamped\r\nOK locked at 80"},
      {"test unlock hwgain", "OK unlocked"},
      {"test reset", "OK reset"},
      {"stream on", "OK"},
      {"stream fast", "OK fast"},
      {"stream debug", "OK debug"},
      {"stream normal", "OK normal"},
      {"stream events", "OK events"},
      {"stream levels", "OK levels"},
      {"stream off", "OK"},
      {"log", "Log level: info"},
      {"log warn", "OK log warn"},
      {"debug transient on", "OK debug transient on"},
      {"gen lightning", "OK switched to Lightning"},
      {"gen foo",
       "Unknown generator: foo\r\nUse: fire, water, lightning, audio, tempo, spectrum, comet, steps, rings, spiral, "
       "confetti, "
       "checkers, bounce, wipe, fountain, aurora, lava, tide, fireflies, show"},
      {"effect huerotation", "OK effect: HueRotation"},
      {"effect", "Available effects:\r\n  none\r\n  hue (active)"},
      {"effect off", "OK effect: None"},
      {"ping 4294967295", R"({"type":"PONG","id":4294967295,"t":0})"},
      {"ping 4294967296", "Invalid value: 4294967296"},
      {"SET bayesacf 1", "Unknown command. Try 'settings' for help."},
      {"reset everything", "Unknown command. Try 'settings' for help."},
      {"reset", "[INFO] Factory reset\r\nOK"},
  };
  for (const auto& [command, reply] : exchanges) EXPECT_EQ(device.Ask(command), reply + "\r\n") << command;
}

TEST_F(ConsoleCommands, RefuseBadValuesAndKeepTheOldOne) {
  device.Ask("set bayesacf 0.5");
  for (const std::string value : {"nan", "inf", "-inf", "0.5xyz", "1e9", "0x1", "1 2", ".", "99999999999999999999"}) {
    EXPECT_EQ(device.Ask("set bayesacf " + value), "Invalid value: " + value + "\r\n");
  }
  EXPECT_EQ(device.Ask("set bayesacf 2.001"), "ERROR: Valid range of bayesacf is 0.000 to 2.000\r\n");
  EXPECT_THAT(device.Ask("set bayesacf -1"), StartsWith("ERROR"));
  EXPECT_THAT(device.Ask("set generator smoke"), StartsWith("ERROR"));
  EXPECT_THAT(device.Ask("set fastagcperiod 3000.5"), StartsWith("Invalid value"));
  EXPECT_THAT(device.Ask("test lock hwgain nan"), StartsWith("Invalid value"));
  EXPECT_EQ(device.Ask("get bayesacf"), "bayesacf = 0.500  [bayesian]\r\n");
}

TEST_F(ConsoleCommands, EverySettingTakesItsLimitsAndDefaultsRestoresIt) {
  const std::string at_boot = device.Ask("show");
  for (const fw::SettingSpec& spec : fw::kSettingTable) {
    for (const float limit : {spec.min, spec.max}) {
      const bool named = spec.type == fw::SettingType::kChoice;
      const std::string text = named                                  ? std::string(spec.ChoiceName(limit))
                               : spec.type == fw::SettingType::kFloat ? std::to_string(limit)
                                                                      : std::to_string(static_cast<int>(limit));
      const std::string reply = device.Ask(std::string("set ") + spec.name + " " + text);
      ASSERT_THAT(reply, StartsWith(std::string(spec.name) + " = ")) << text;
      EXPECT_EQ(device.Ask(std::string("get ") + spec.name), reply);
    }
  }
  EXPECT_NE(device.Ask("show"), at_boot);
  EXPECT_EQ(device.Ask("defaults"), "OK\r\n");
  EXPECT_EQ(device.Ask("show"), at_boot);
  EXPECT_EQ(device.board().flash().operations(), 0);
}

TEST_F(ConsoleCommands, KnowTheOtherNamesOfV22) {
  EXPECT_THAT(device.Ask("set ensemble_cooldown 100"), StartsWith("enscooldown = 100 "));
  EXPECT_THAT(device.Ask("set detector_enable hfc 1"), StartsWith("hfc_enable = on "));
  EXPECT_THAT(device.Ask("music"), ::testing::Not(HasSubstr("No settings")));
  EXPECT_EQ(device.Ask("set detector_weight mel 1"), "Unknown setting: mel_weight\r\n");
  EXPECT_EQ(device.Ask("music"), device.Ask("show beat"));
}

TEST_F(ConsoleCommands, ListThemselvesAndTheSettings) {
  EXPECT_THAT(device.Ask("help"), HasSubstr("\r\n  device upload JSON - "));
  EXPECT_THAT(device.Ask("categories"), HasSubstr("\r\n  effect (3 settings)\r\n"));
  EXPECT_THAT(device.Ask("show audiovis"), StartsWith("=== audiovis SETTINGS ===\r\nmeterfall = "));
  EXPECT_EQ(ConsoleLines(device.Ask("list")).size(), 1 + fw::kSettingTable.size());
}

TEST_F(ConsoleCommands, ShrugOffJunk) {
  const std::string pong = device.Ask("ping 1");
  EXPECT_EQ(Send("\n\r\n  \t\r\n\xFF\xFF\n"), "");
  EXPECT_EQ(Send("AT\r"), "Unknown command. Try 'settings' for help.\r\n");
  EXPECT_EQ(Send("\xEF\xBB\xBFpi\xFFng\t1\r\n"), pong);
  EXPECT_EQ(Send(std::string("\0ping 1\0\n", 9)), pong);
  EXPECT_EQ(Send("reset\x03ping 2\b1\n"), pong);
  EXPECT_EQ(Send("get caf\xC3\xA9\x1B\n"), "Unknown setting: caf??\r\n");
}

TEST_F(ConsoleCommands, RefuseAnOverlongLineWhole) {
  const std::string longest = "ping" + std::string(762, ' ') + "1";
  EXPECT_THAT(device.Ask(longest), HasSubstr("PONG"));
  for (const std::string& line : {longest + "1", std::string(767, 'x') + "reset", std::string(100000, 'x')}) {
    EXPECT_EQ(device.Ask(line), "ERROR: Line longer than 767 bytes\r\n");
  }
  EXPECT_THAT(device.Ask("ping"), HasSubstr("PONG"));
}

TEST_F(ConsoleCommands, AHalfLineDoesNotHoldUpAudio) {
  device.Ask("stream levels");
  device.Type("ping ");
  PlaySilence(device, 50);
  EXPECT_EQ(ConsoleLines(device.TakeOutput()).size(), 50);
  EXPECT_EQ(Send("7\n"), "{\"type\":\"PONG\",\"id\":7,\"t\":12800}\r\n");
}

TEST_F(ConsoleCommands, AreAnsweredInOrder) {
  EXPECT_EQ(Send("save\nget a\ntest reset\nget b\n"), "OK\r\nUnknown setting: a\r\nOK reset\r\nUnknown setting: b\r\n");
}

}  // namespace
}  // namespace tactus::testing
