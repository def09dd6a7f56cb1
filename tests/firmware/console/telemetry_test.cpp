#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/device_bench.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

std::vector<std::string> StreamedLines(const std::string& commands, int frames) {
  fw::HostedDevice device;
  device.board().SetBattery({3910, false});
  device.Ask(commands);
  PlayDrum(device, frames);
  return ConsoleLines(device.TakeOutput());
}

int CountLinesWith(const std::vector<std::string>& lines, const std::string& text) {
  return static_cast<int>(
      std::ranges::count_if(lines, [&](auto& line) { return line.find(text) != std::string::npos; }));
}

TEST(Telemetry, EveryKindOfLineMatchesTheSchema) {
  std::vector<std::string> lines;
  for (const char* commands : {"stream events", "stream on\ndebug all on"}) {
    std::ranges::copy(StreamedLines(commands, 400), std::back_inserter(lines));
  }
  for (const char* commands : {"stream levels", "stream capture", "stream fast", "stream debug"}) {
    std::ranges::copy(StreamedLines(commands, 20), std::back_inserter(lines));
  }
  for (const std::string& line : lines) ASSERT_TRUE(MatchesSchema("telemetry.schema.json", line));
  for (const char* kind : {"BEAT", "ONSET", "STATE", "LEVEL", "SAMPLES", "STATUS", "TRANSIENT", "RHYTHM_DEBUG",
                           "\"tempo\":[", R"({"b":{"n":true,"c":false,"v":3.91,"p":76}})"}) {
    EXPECT_GT(CountLinesWith(lines, kind), 0) << kind;
  }
  EXPECT_FALSE(MatchesSchema("telemetry.schema.json", R"({"type":"BEAT","seq":1,"t":-1,"bar":0})"));
}

TEST(Telemetry, EveryJsonReplyMatchesTheSchema) {
  fw::HostedDevice device;
  const auto check_replies = [&] {
    for (const char* command : {"json info", "json settings", "json saved", "json model", "model read default 1024",
                                "json state", "json beat", "json rhythm", "json tempo", "battery", "ping 3"}) {
      EXPECT_TRUE(MatchesSchema("console_reply.schema.json", device.Ask(command))) << command;
    }
  };
  check_replies();
  ConfigureDevice(device, R"({"ledWidth":9,"deviceName":"a \"quoted\" \\ name"})");
  device.Ask("test lock hwgain 50");
  PlayDrum(device, 400);
  check_replies();
  EXPECT_FALSE(MatchesSchema("console_reply.schema.json", R"({"settings":[{"name":"x"}]})"));
}

TEST(Telemetry, LinesComeAtTheirRates) {
  constexpr int kTwentySeconds = 1250;
  EXPECT_EQ(CountLinesWith(StreamedLines("stream events\ndebug all on", kTwentySeconds), "\"STATE\""), 80);
  const std::vector<std::string> fast = StreamedLines("stream fast", kTwentySeconds);
  EXPECT_EQ(CountLinesWith(fast, "{\"a\":{"), kTwentySeconds);
  EXPECT_EQ(CountLinesWith(fast, "STATUS"), 20);
  EXPECT_EQ(CountLinesWith(StreamedLines("stream fast\nstream off\nstream on", 100), "{\"a\":{"), 25);
  EXPECT_TRUE(StreamedLines("stream events\nstream off", 100).empty());
}

TEST(Telemetry, TheSlowStreamMissesNoBeat) {
  const int beats = CountLinesWith(StreamedLines("stream events", 1001), "BEAT");
  EXPECT_GT(beats, 20);
  EXPECT_EQ(CountLinesWith(StreamedLines("stream on", 1001), "\"q\":1"), beats);
}

TEST(Telemetry, LevelsAreThePeaksOfEachMillisecond) {
  fw::HostedDevice device;
  device.Ask("test lock hwgain 40\nstream levels");
  SoundFrame frame{};
  frame[15] = 0.25F;
  frame[16] = -2;
  frame[255] = 1.6F / 32768;
  device.Hear(frame);
  device.Type("test lock hwgain 0\n");
  device.Hear(frame);
  EXPECT_THAT(ConsoleLines(device.TakeOutput()),
              ::testing::ElementsAre(
                  R"({"type":"LEVEL","seq":1,"t":0,"gain":40,"peaks":[8192,32768,0,0,0,0,0,0,0,0,0,0,0,0,0,2]})",
                  "OK locked at 0",
                  R"({"type":"LEVEL","seq":2,"t":256,"gain":0,"peaks":[819,6554,0,0,0,0,0,0,0,0,0,0,0,0,0,0]})"));
}

// The checksum and the text are those of Python's zlib and base64.
TEST(Telemetry, ACaptureSendsEachFrameWithItsChecksum) {
  fw::HostedDevice device;
  PlaySilence(device, 1);
  device.Ask("test lock hwgain 40\nstream capture");
  SoundFrame frame{0.25F, -2};
  frame[255] = 1.6F / 32768;
  device.Hear(frame);
  EXPECT_EQ(ConsoleLines(device.TakeOutput()).at(0),
            R"({"type":"SAMPLES","seq":1,"t":256,"gain":40,"crc":4258777063,"pcm":"ACAAgAAA)" + std::string(672, 'A') +
                "AgA=\"}");
}

TEST(Telemetry, ACaptureToAStalledPortLeavesAGapAndDoesNotHoldUpHearing) {
  fw::HostedDevice stalled, undisturbed;
  stalled.Ask("stream capture");
  stalled.board().LimitOutput(0);
  for (fw::HostedDevice* device : {&stalled, &undisturbed}) PlayDrum(*device, 400);
  EXPECT_GT(stalled.music().beat_count, 0U);
  EXPECT_EQ(stalled.music().beat_count, undisturbed.music().beat_count);
  stalled.board().LimitOutput(SIZE_MAX);
  EXPECT_EQ(CountLinesWith(ConsoleLines(stalled.TakeOutput()), "SAMPLES"), 10);
  PlayDrum(stalled, 1, 400);
  EXPECT_EQ(NumberAfterKey(stalled.TakeOutput(), "seq"), 401);
}

TEST(Telemetry, ASlowPortGetsWholeLinesAndACountOfTheRest) {
  constexpr int kFrames = 600;
  fw::HostedDevice device;
  const std::string settings = ConsoleLines(device.Ask("json settings")).at(0);
  device.Ask("stream levels");
  device.board().LimitOutput(300);
  std::string output;
  for (int frame = 0; frame < kFrames; ++frame) {
    if (frame == 10) device.Type("json settings\n");
    device.Hear(DrumFrame(frame));
    output += device.TakeOutput();
  }
  device.board().LimitOutput(SIZE_MAX);
  const std::vector<std::string> lines = ConsoleLines(output + device.TakeOutput());
  EXPECT_EQ(std::ranges::count(lines, settings), 1);
  for (const std::string& line : lines) {
    if (line == settings) continue;
    ASSERT_TRUE(MatchesSchema("telemetry.schema.json", line));
    EXPECT_EQ(NumberAfterKey(line, "t"), (NumberAfterKey(line, "seq") - 1) * fw::kFrameSamples);
  }
  const std::string info = device.Ask("json info");
  EXPECT_GT(NumberAfterKey(info, "linesDropped"), 0);
  EXPECT_EQ(NumberAfterKey(info, "linesDropped") + CountLinesWith(lines, "LEVEL"), kFrames);
  EXPECT_EQ(NumberAfterKey(info, "audioOverruns"), 0);
}

TEST(Telemetry, CommandsGetThroughAPortTooSlowForTheStream) {
  fw::HostedDevice device;
  device.Ask("stream fast");
  device.board().LimitOutput(64);
  std::string output;
  for (int frame = 0; frame < 100; ++frame) {
    if (frame == 50) device.Type("stream off\n");
    device.Hear(SoundFrame{});
    output += device.TakeOutput();
  }
  EXPECT_EQ(ConsoleLines(output).back(), "OK");
}

}  // namespace
}  // namespace tactus::testing
