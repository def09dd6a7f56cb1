#include "harness/rig/live/calibration/calibration.h"

#include <gtest/gtest.h>

#include "harness/device/device_client.h"
#include "harness/rig/live/calibration/clicks.h"
#include "harness/simulation/blinky/v22_device.h"
#include "harness/simulation/room/placed_microphone.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {
namespace {

constexpr double kQuietLeadSeconds = 1.2;

// Plays the clicks through a room to the firmware, in virtual time.
HeardClicks ListenForClicks(const std::string& room_name, double delay_s, bool stock, float volume = 1) {
  VirtualLink link(stock ? WithStockConsole(BootHostDevice("A")) : BootHostDevice("A"));
  DeviceClient client(link);
  client.LockGain(70);
  client.StartStream(StreamKind::kLevels);
  const std::unique_ptr<Collector> collector = client.MakeCollector(StreamKind::kLevels);

  std::vector<double> times_s = ClickTimes(stock ? 3 : 1);
  for (double& time_s : times_s) time_s += kQuietLeadSeconds;
  std::vector<float> sound = RenderClicks(times_s, fw::kSampleRateHz).samples;
  sound.resize(sound.size() + size_t{2} * fw::kSampleRateHz);
  Room room(FindRoom(room_name), 1);
  PlacedMicrophone microphone({.delay_s = delay_s}, 1);
  for (size_t at = 0; at + fw::kFrameSamples <= sound.size(); at += fw::kFrameSamples) {
    microphone.Receive(room.Play(std::span(sound).subspan(at, fw::kFrameSamples), volume));
    for (SoundFrame frame; microphone.TakeFrame(frame);) link.device().Hear(frame);
    while (const auto line = link.Receive({})) collector->AddLine(*line);
  }
  HeardClicks heard = FindClicks(collector->levels(), times_s);
  heard.delay_s -= collector->LagOfLevels().seconds;
  return heard;
}

class ClicksInRoom : public ::testing::TestWithParam<std::tuple<std::string, bool>> {};

TEST_P(ClicksInRoom, MeasureTheDelay) {
  const auto& [room, stock] = GetParam();
  for (const double delay_s : {0.0, 0.2, 0.777}) {
    const HeardClicks heard = ListenForClicks(room, delay_s, stock);
    EXPECT_GE(heard.count, stock ? 18 : 6);
    EXPECT_NEAR(heard.delay_s, delay_s, stock ? 0.005 : 0.001);
  }
}

TEST_P(ClicksInRoom, AreNotImaginedInNoise) {
  const auto& [room, stock] = GetParam();
  EXPECT_LE(ListenForClicks(room, 0.1, stock, 0).count, 1);
}

INSTANTIATE_TEST_SUITE_P(Calibration, ClicksInRoom,
                         ::testing::Combine(::testing::Values("none", "living", "club"), ::testing::Bool()));

TEST(Calibration, ADelayPastTheLimitIsNotMistakenForAShorterOne) {
  EXPECT_LT(ListenForClicks("living", 1.1, false).count, 6);
}

TEST(Calibration, StaysFreshOnlyWhileNothingChanged) {
  constexpr double kHour = 3600;
  const Calibration stored{.audio_device = "default", .volume = 1, .build = "abc"};
  DeviceInfo device;
  device.build = "abc";
  EXPECT_TRUE(IsFresh(stored, {}, device, kHour, 2 * kHour));
  EXPECT_FALSE(IsFresh(stored, {}, device, 13 * kHour, std::nullopt));
  EXPECT_FALSE(IsFresh(stored, {}, device, -kHour, std::nullopt));
  EXPECT_FALSE(IsFresh(stored, {}, device, kHour, 60));
  EXPECT_FALSE(IsFresh(stored, {}, DeviceInfo{}, kHour, std::nullopt));
  RigOptions other;
  other.volume = 0.5;
  EXPECT_FALSE(IsFresh(stored, other, device, kHour, std::nullopt));
  other.volume = 1;
  other.audio_device = "hw:1";
  EXPECT_FALSE(IsFresh(stored, other, device, kHour, std::nullopt));
}

}  // namespace
}  // namespace tactus
