#include <gmock/gmock.h>

#include "tests/support/device_bench.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

// Real commands and values, cut, joined and sprinkled with random bytes.
std::string FuzzedConsoleLine(fw::Random& random) {
  static const std::vector<std::string> kCommands = ConsoleLines(
      "set \r\nset \r\nset \r\nget \r\nshow \r\njson settings \r\nstream debug\r\nstream events\r\nstream "
      "off\r\nsave\r\n"
      "load\r\ndefaults\r\nreboot\r\ntest reset\r\ntest lock hwgain \r\nping \r\ngen \r\neffect hue\r\njson rhythm\r\n"
      "device upload {\"deviceName\":\"\\ud83d\\ude00é\",\"x\":[{\"a\":\"]\"}],\"ledHeight\":3,\"ledWidth\":7}\r\n");
  static const std::vector<std::string> kValues = {
      "nan",  "inf",        "-0", "0",     "1",         "2",     "0.5",   "100",
      "1e99", "4294967296", "on", "water", "lightning", "audio", "tempo", std::string(800, '9')};
  std::string line = kCommands[random.Below(kCommands.size())];
  if (line == "set " || line == "get ") line += fw::kSettingTable[random.Below(fw::kSettingTable.size())].name;
  if (line.ends_with(' ') || line.starts_with("set")) line += " " + kValues[random.Below(kValues.size())];
  while (random.Chance(0.3F)) {
    const size_t place = random.Below(line.size() + 1);
    const size_t removed = random.Below(3);
    line.replace(place, removed, 1, static_cast<char>(random.Next()));
  }
  return random.Chance(0.95F) ? line + "\n" : line;
}

TEST(ConsoleFuzz, AnyInputLeavesWholeLinesAndAWorkingDevice) {
  for (uint32_t seed = 1; seed <= 4; ++seed) {
    fw::Random random(seed);
    fw::HostedDevice device;
    for (int round = 0; round < 2500; ++round) {
      device.Type(FuzzedConsoleLine(random));
      device.Hear(DrumFrame(round));
      const std::string output = device.TakeOutput();
      ASSERT_TRUE(output.empty() || output.ends_with("\r\n")) << "seed " << seed;
      ASSERT_EQ(output.find("Reply too long"), std::string::npos) << "seed " << seed;
      ASSERT_TRUE(std::isfinite(device.music().bpm + device.music().energy + device.music().phase)) << "seed " << seed;
    }
    device.Ask("\x03stream off");
    for (const char* command : {"json info", "json settings", "json saved"}) {
      EXPECT_TRUE(MatchesSchema("console_reply.schema.json", device.Ask(command))) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace tactus::testing
