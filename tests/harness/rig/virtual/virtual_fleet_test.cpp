#include "harness/rig/virtual/virtual_fleet.h"

#include "harness/audio/audio.h"
#include "harness/base/random.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "tests/support/errors.h"

namespace tactus {
namespace {

std::vector<double> BeatsHeard(const VirtualFleet& fleet, std::span<const float> music, const Configuration& settings,
                               size_t block_size) {
  const auto in_blocks = [&](const SampleSink& sink) {
    for (size_t first = 0; first < music.size(); first += block_size)
      sink(music.subspan(first, std::min(block_size, music.size() - first)));
  };
  const RawTake raw_take = fleet.Play({in_blocks, 0, 1, {settings}}, nullptr, {}).at(0).value();
  EXPECT_EQ(raw_take.fault.message, "");
  std::vector<double> times_s;
  times_s.reserve(raw_take.events.beats.size());
  for (const BeatEvent& beat : raw_take.events.beats) times_s.push_back(beat.time_s);
  return times_s;
}

std::vector<float> FullMixOpening() {
  Track track = BuiltInTrack("full-mix");
  track.window.end_s = 14;
  return LoadAudio(track, fw::kSampleRateHz).samples;
}

RigOptions OneDeviceIn(const std::string& room) {
  RigOptions options;
  options.ports = {"sim:1"};
  options.room = room;
  return options;
}

TEST(VirtualFleet, LaterAudioNeverChangesAnEarlierBeatOfAnyTracker) {
  const VirtualFleet fleet(OneDeviceIn("none"));
  const std::vector<float> music = FullMixOpening();
  Random random(8);
  for (const std::string& tracker : FindSetting(fleet.devices()[0].settings, "tracker").choices) {
    const std::vector<double> original = BeatsHeard(fleet, music, {{"tracker", tracker}}, music.size());
    ASSERT_GT(original.size(), 8) << tracker;
    for (int i = 0; i < 3; ++i) {
      // Right on a beat, where a tracker that dated its beats back would be caught.
      const double cut_s = original[3 + random.Below(original.size() - 4)];
      std::vector<float> changed = music;
      for (auto at = static_cast<size_t>(cut_s * fw::kSampleRateHz) + 1; at < changed.size(); ++at) {
        changed[at] = i == 0 ? 0 : static_cast<float>(random.Uniform(-1, 1));
      }
      std::vector<double> before = original;
      std::vector<double> after = BeatsHeard(fleet, changed, {{"tracker", tracker}}, music.size());
      for (std::vector<double>* beats : {&before, &after})
        std::erase_if(*beats, [&](double time_s) { return time_s > cut_s; });
      EXPECT_EQ(after, before) << tracker << " cut at " << cut_s;
    }
  }
}

TEST(VirtualFleet, TheSizeOfBlocksDoesNotMatter) {
  const VirtualFleet fleet(OneDeviceIn("living"));
  const std::vector<float> music = FullMixOpening();
  const std::vector<double> beats = BeatsHeard(fleet, music, {}, 77);
  EXPECT_GT(beats.size(), 8);
  EXPECT_EQ(beats, BeatsHeard(fleet, music, {}, music.size()));
}

TEST(VirtualFleet, WrongPortsAreExplained) {
  RigOptions options;
  for (const char* port : {"sim:0", "sim:", "sim:2.5", "sim:65", "sim:many"}) {
    options.ports = {port};
    EXPECT_INPUT_ERROR(VirtualFleet(options), "from 1 to 64");
  }
}

}  // namespace
}  // namespace tactus
