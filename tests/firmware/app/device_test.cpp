#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

// Relative to the device's time at the call.
std::vector<uint32_t> BeatsOfDrum(fw::HostedDevice& device) {
  const fw::SampleTime start = device.board().Now();
  device.Ask("stream events");
  PlayDrum(device, 1000);
  std::vector<uint32_t> beats;
  for (const std::string& line : ConsoleLines(device.TakeOutput())) {
    if (line.find("BEAT") != std::string::npos)
      beats.push_back(static_cast<uint32_t>(NumberAfterKey(line, "t")) - start);
  }
  return beats;
}

int SumOfLedBytes(fw::HostedDevice& device) {
  return std::accumulate(device.board().leds().begin(), device.board().leds().end(), 0);
}

TEST(Device, PassesTheWrapOfItsClockWithoutALostBeat) {
  fw::HostedDevice young;
  const fw::SampleTime start = 0U - 8 * fw::kSampleRateHz - 100;
  fw::HostedDevice old("OLD", start);
  const std::vector<uint32_t> beats = BeatsOfDrum(young);
  ASSERT_GT(beats.size(), 20);
  EXPECT_EQ(BeatsOfDrum(old), beats);
  const std::string info = old.Ask("json info");
  EXPECT_EQ(NumberAfterKey(info, "audioOverruns"), 0);
  EXPECT_EQ(NumberAfterKey(info, "millis"), start / 16 + 16000);
}

TEST(AudioClock, MillisecondsWrapAfter49Days) {
  fw::AudioClock clock(0);
  for (uint32_t step = 1; step <= 64; ++step) clock.Advance(step << 30);
  EXPECT_EQ(clock.millis(), 0);
  EXPECT_EQ(clock.MillisAt(clock.frame_end() - 16), UINT32_MAX);
  EXPECT_EQ(clock.Advance(256), 0);
  EXPECT_EQ(clock.millis(), 16);
}

TEST(Device, HearsAfterAResetAsAfterBoot) {
  fw::HostedDevice fresh;
  fw::HostedDevice used;
  PlayDrum(used, 333, 7);
  used.Ask("test reset");
  EXPECT_EQ(used.board().mic_gain(), fresh.board().mic_gain());
  EXPECT_EQ(BeatsOfDrum(used), BeatsOfDrum(fresh));
}

TEST(Device, KeepsAGainLockThroughAReset) {
  fw::HostedDevice device;
  device.Ask("test lock hwgain 23");
  EXPECT_EQ(device.board().mic_gain(), 23);
  device.Ask("test reset");
  PlayDrum(device, 700);
  EXPECT_EQ(device.board().mic_gain(), 23);
  EXPECT_THAT(device.Ask("json info"), HasSubstr("\"gainLock\":23"));
}

TEST(Device, CountsLostAudio) {
  fw::HostedDevice device;
  PlaySilence(device, 2);
  device.TakeOutput();
  for (int lost = 0; lost < 3; ++lost) device.board().Record(SoundFrame{});
  PlaySilence(device, 2);
  EXPECT_EQ(device.TakeOutput(), "[WARN] Audio overrun\r\n");
  EXPECT_THAT(device.Ask("json info"), HasSubstr(R"("audioOverruns":1,"audioSamplesLost":768)"));
}

TEST(Device, ServesAudioBetweenTheStepsOfASave) {
  fw::HostBoard board("HOST");
  fw::Device device(board);
  board.Type("stream levels\nsave\n");
  std::string output;
  size_t frames = 0;
  while (output.find("OK\r\n") == std::string::npos) {
    const size_t before = board.flash().operations();
    device.Poll();
    const size_t done = board.flash().operations();
    EXPECT_LE(done - before, before < fw::Flash::kEraseSlices ? 1 : 32);
    board.Record(SoundFrame{});
    device.Poll();
    EXPECT_EQ(board.flash().operations(), done) << "a waiting frame goes first";
    output += board.TakeOutput();
    ASSERT_LT(++frames, 100);
  }
  EXPECT_GT(std::ranges::count(output, '['), fw::Flash::kEraseSlices / 2) << "telemetry flows during the save";
}

TEST(Device, RebootsEvenIfNobodyReadsItsReply) {
  fw::HostBoard board("HOST");
  fw::Device device(board);
  board.LimitOutput(0);
  board.Type("bootloader\n");
  for (int frame = 0; frame < 20; ++frame) {
    board.Record(SoundFrame{});
    while (device.Poll()) continue;
  }
  EXPECT_EQ(board.reboot_request(), fw::RebootTarget::kBootloader);
}

TEST(Device, WithoutAConfigIsInSafeModeAndKeepsItsSettings) {
  fw::HostedDevice device;
  EXPECT_THAT(device.TakeOutput(), HasSubstr("!!! SAFE MODE - NO DEVICE CONFIG !!!\r\nReady.\r\n"));
  device.Ask("set bayesacf 1.5\nsave\nset bayesacf 0.1");
  EXPECT_THAT(device.Ask("reboot"), ::testing::StartsWith("Rebooting...\r\n=== TACTUS STARTUP ==="));
  EXPECT_THAT(device.Ask("get bayesacf"), HasSubstr("1.500"));
  EXPECT_THAT(device.Ask("json info"), HasSubstr(R"("device":{"configured":false,"safeMode":true})"));
  PlayDrum(device, 10);
  EXPECT_TRUE(device.board().leds().empty());
}

TEST(Device, GlowsOnceConfiguredAndHearsTheSame) {
  fw::HostedDevice dark;
  fw::HostedDevice lit;
  ConfigureDevice(lit, KnownDeviceConfig("long_tube"));
  EXPECT_THAT(
      lit.Ask("json info"),
      HasSubstr(R"({"id":"long_tube_v1","name":"Long Tube","width":4,"height":60,"leds":240,"configured":true})"));
  EXPECT_EQ(BeatsOfDrum(lit), BeatsOfDrum(dark));
  EXPECT_EQ(lit.board().leds().size(), 720);
  EXPECT_GT(SumOfLedBytes(lit), 1000);
}

TEST(Device, NeedsLittleMemoryBesideItsHearing) { EXPECT_LE(sizeof(fw::Device) - sizeof(fw::Listener), 48 * 1024); }

int LightOnBattery(fw::BatteryReading battery) {
  fw::HostedDevice device;
  ConfigureDevice(device, R"({"ledWidth":4,"ledHeight":8,"brightness":255})");
  device.board().SetBattery(battery);
  PlaySilence(device, 600);
  return SumOfLedBytes(device);
}

TEST(Battery, DimsTheLightsAsItEmpties) {
  const double full = LightOnBattery({4100, false});
  EXPECT_EQ(LightOnBattery({0, false}), full) << "no battery";
  EXPECT_EQ(LightOnBattery({3100, true}), full) << "charging";
  EXPECT_NEAR(LightOnBattery({3400, false}) / full, 0.625, 0.02);
  EXPECT_NEAR(LightOnBattery({3300, false}) / full, 0.25, 0.02);
  EXPECT_NEAR(LightOnBattery({2900, false}) / full, 0.1, 0.02);
}

TEST(Battery, IgnoresASagAndWarnsOnce) {
  fw::HostedDevice device;
  ConfigureDevice(device, R"({"ledWidth":1,"fastChargeEnabled":true})");
  EXPECT_TRUE(device.board().fast_charge());
  const auto hold = [&](uint16_t millivolts, int frames) {
    device.board().SetBattery({millivolts, false});
    PlaySilence(device, frames);
    return device.TakeOutput();
  };
  hold(3700, 60);
  EXPECT_EQ(hold(3200, 60), "");
  EXPECT_EQ(device.Ask("battery"),
            R"({"battery":{"voltage":3.20,"percent":17,"charging":false,"connected":true,"dimming":1.00}})"
            "\r\n");
  EXPECT_EQ(hold(3450, 1200), "[WARN] Battery low: dimming the lights\r\n");
  EXPECT_EQ(hold(3550, 900) + hold(3450, 900), "");
}

}  // namespace
}  // namespace tactus::testing
