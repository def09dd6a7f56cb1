#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/device/tactus/event_collector.h"
#include "harness/rig/replay/exact_check.h"
#include "harness/rig/replay/flac.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/rig/replay/replayer.h"
#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

constexpr int kCapturedFrames = 700;  // more than one piece

std::vector<std::string> CaptureLines(const std::string& commands = "", fw::SampleTime boot_time = 0) {
  fw::HostedDevice device("HOST", boot_time);
  PlayDrum(device, 90, 7);  // which the capture must forget
  device.Ask(commands + "\nstream capture");
  PlayDrum(device, kCapturedFrames);
  return ConsoleLines(device.TakeOutput());
}

// As a rig would. The track starts a little after the stream.
RawTake CheckedTake(const std::vector<std::string>& lines, const Configuration& changes = {},
                    const DeviceInfo& device = HostedFirmware()) {
  const TempDir folder;
  SampleRecorder recorder(folder.path());
  EventCollector collector;
  for (const std::string& line : lines) {
    if (!recorder.AddLine(line)) collector.AddLine(line);
  }
  const LinearMap to_track{-collector.events().tempo.at(0).time_s - 0.1, 1.00002};
  const Window window{to_track(collector.events().tempo.at(0).time_s) + 0.1, to_track(*collector.heard_until_s())};
  RawTake take = collector.Finish(to_track, window);
  AttachCheckedSound(take, recorder, to_track, window, device, changes);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  return take;
}

RC_GTEST_PROP(Flac, KeepsEverySample, (const std::vector<int16_t>& motif)) {
  std::vector<int16_t> samples(*rc::gen::inRange<size_t>(1, 40) * fw::kFrameSamples);
  for (size_t i = 0; !motif.empty() && i < samples.size(); ++i) samples[i] = motif[i * i % motif.size()];
  RC_ASSERT(DecodeFlac(EncodeFlac(samples), samples.size()) == samples);
}

TEST(Flac, IsAFileThatOtherReadersTakeAndDamageIsSeen) {
  std::vector<int16_t> samples(20 * fw::kFrameSamples);
  for (size_t i = 0; i < samples.size(); ++i) samples[i] = static_cast<int16_t>(i * i * 31);
  const std::string file = EncodeFlac(samples);
  const TempDir folder;
  Decoder decoder(folder.Write("piece.flac", file));
  EXPECT_EQ(decoder.declared_duration_s(), 0.32);
  EXPECT_EQ(decoder.NextBlock()[5] * 32768, samples[5]);

  EXPECT_FALSE(DecodeFlac(file, samples.size() - 1));
  EXPECT_FALSE(DecodeFlac(file.substr(0, file.size() - 9), samples.size()));
  for (size_t place = 42; place < file.size(); place += 997) {
    std::string damaged = file;
    damaged[place] ^= 4;
    EXPECT_FALSE(DecodeFlac(damaged, samples.size())) << place;
  }
}

TEST(ExactCheck, PassesForEveryTracker) {
  for (const std::string& tracker : FindSetting(HostedFirmware().settings, "tracker").choices) {
    const RawTake take = CheckedTake(CaptureLines("set hwtarget 0.1\nset tracker " + tracker), {{"tracker", tracker}});
    EXPECT_EQ(take.fault.message, "") << tracker;
    ASSERT_TRUE(take.sound);
    EXPECT_EQ(take.sound->frames, kCapturedFrames);
    EXPECT_GT(take.events.beats.size(), 5) << tracker;
  }
}

TEST(ExactCheck, PassesWhereTheDevicesClockWraps) {
  EXPECT_EQ(CheckedTake(CaptureLines("", UINT32_MAX - 255 - 300 * fw::kFrameSamples)).fault.message, "");
}

TEST(ExactCheck, FailsForADeviceThatComputesSomethingElse) {
  const std::vector<std::string> lines = CaptureLines("set beatoffset 5.01");
  const RawTake take = CheckedTake(lines);
  EXPECT_EQ(take.fault.kind, FaultKind::kReplay);
  EXPECT_THAT(take.fault.message, HasSubstr("its beats differ from"));
  EXPECT_FALSE(take.sound);

  DeviceInfo older = HostedFirmware();
  older.build = "0123456789ab";
  EXPECT_THAT(CheckedTake(lines, {}, older).fault.message, HasSubstr("runs build 0123456789ab"));
}

RC_GTEST_PROP(SampleRecorder, SeesAnyLostLineAndAnyChangeToTheSound, ()) {
  static const std::vector<std::string> kSampleLines = [] {
    std::vector<std::string> lines = CaptureLines();
    std::erase_if(lines, [](const std::string& line) { return line.find("SAMPLES") == std::string::npos; });
    lines.resize(12);
    return lines;
  }();
  std::vector<std::string> lines = kSampleLines;
  const auto spoilt = lines.begin() + *rc::gen::inRange(0, 11);
  if (*rc::gen::arbitrary<bool>()) {
    lines.erase(spoilt);
  } else {
    // The last few characters hold padding, which means nothing.
    const size_t place = *rc::gen::resize(100, rc::gen::inRange<size_t>(0, spoilt->size() - 4));
    (*spoilt)[place] = static_cast<char>((*spoilt)[place] ^ 1 << *rc::gen::resize(100, rc::gen::inRange(0, 7)));
  }
  const TempDir folder;
  SampleRecorder recorder(folder.path());
  for (const std::string& line : lines) recorder.AddLine(line);
  RC_ASSERT(recorder.fault().kind == FaultKind::kLink);
}

TEST(SampleRecorder, TellsAnOverrunFromALostLine) {
  fw::HostedDevice device;
  device.Ask("stream capture");
  PlayDrum(device, 3);
  device.board().Record(DrumFrame(3));
  PlayDrum(device, 3);
  const TempDir folder;
  SampleRecorder recorder(folder.path());
  for (const std::string& line : ConsoleLines(device.TakeOutput())) recorder.AddLine(line);
  EXPECT_EQ(recorder.fault().kind, FaultKind::kOverrun);
}

TEST(Replay, ConfigurationsTogetherGiveWhatEachDeviceWouldHave) {
  const std::vector<Configuration> changes = {{},
                                              {{"neuralflux", "3"}},
                                              {{"tracker", "bayes"}},
                                              {{"preamp", "4"}},
                                              {{"beatoffset", "7"}},
                                              {{"tracker", "bayes"}, {"cbsstight", "2"}}};
  const RawTake captured = CheckedTake(CaptureLines());
  std::vector<fw::Settings> configurations;
  configurations.reserve(changes.size());
  for (const Configuration& one : changes) configurations.push_back(HostedSettings(one));
  const Window window{captured.events.tempo.front().time_s, captured.events.tempo.back().time_s};
  const std::vector<Events> replayed = Replay(*captured.sound, configurations, window);
  for (size_t i = 0; i < changes.size(); ++i) {
    std::string commands;
    for (const auto& [name, value] : changes[i]) commands.append("\nset ").append(name).append(" ").append(value);
    const Events live = CheckedTake(CaptureLines(commands), changes[i]).events;
    EXPECT_TRUE(std::ranges::equal(replayed[i].beats, live.beats, {}, &BeatEvent::time_s, &BeatEvent::time_s)) << i;
    EXPECT_TRUE(std::ranges::equal(replayed[i].tempo, live.tempo, {}, &TempoSample::bpm, &TempoSample::bpm)) << i;
  }
  EXPECT_NE(replayed[0].beats.back().time_s, replayed[4].beats.back().time_s);
}

// A device is never sent a value that it holds already, so a default must equal the same value typed in.
TEST(HostedSettings, ADefaultSpeltOutIsTheDefault) {
  const fw::Settings typed = HostedSettings(WithDefaults(HostedFirmware().settings, {}));
  for (size_t i = 0; i < fw::kSettingTable.size(); ++i) EXPECT_EQ(typed.At(i), fw::kSettingDefaults[i]) << i;
  EXPECT_THROW(HostedSettings({{"nosuch", "1"}}), InputError);
}

}  // namespace
}  // namespace tactus::testing
