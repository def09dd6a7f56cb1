#include <cmath>
#include <numbers>

#include "harness/library/track_audio.h"
#include "tests/harness/library/catalogue_fixture.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Key;

class LongRecording : public WithCatalogue {
 protected:
  // Each piece is a chord of its own, for 150 s.
  void Record(const std::vector<int>& roots) {
    constexpr int kRateHz = 4000;
    Audio audio{kRateHz, {}};
    for (const int root : roots) {
      std::vector<float> second(kRateHz);
      for (const int step : {0, 7, 16}) {
        const double hz = std::round(220 * std::exp2((root + step) / 12.0));
        for (int i = 0; i < kRateHz; ++i) second[i] += 0.2 * std::sin(2 * std::numbers::pi * hz * i / kRateHz);
      }
      for (int seconds = 0; seconds < 150; ++seconds)
        audio.samples.insert(audio.samples.end(), second.begin(), second.end());
    }
    music_.Write("mix.wav", EncodeWav(audio));
    std::string beats;
    for (int second = 0; second < audio.duration_s(); ++second) beats += std::to_string(second + 0.5) + "\n";
    labels_.Write("mix.beats", beats);
  }
};

TEST_F(LongRecording, GivesATrackForEachPieceAndNoneForARepeat) {
  Record({0, 3, 5, 0, 10});
  EXPECT_THAT(Played(), ElementsAre(Key("mix@00:00"), Key("mix@02:30"), Key("mix@05:00"), Key("mix@10:00")));
  EXPECT_EQ(WhyNotPlayed("mix@07:30"), "it is the same music as mix@00:00");
  options_.track_ids = {"mix@02:30"};
  const Track part = LoadLibrary(options_).at(0);
  EXPECT_EQ(part.window, (Window{150, 300}));
  EXPECT_EQ(part.recording, "mix");
  options_.track_ids = {"mix@02:31"};
  EXPECT_THAT([&] { Played(); }, Refuses("mix has no part @02:31"));
  options_.track_ids = {"mix"};
  options_.sample = 3;
  EXPECT_EQ(Played().size(), 3U);
  options_.sample.reset();
  options_.start_s = 0;
  EXPECT_THAT(Played(), ElementsAre(Key("mix")));
}

TEST_F(LongRecording, OfOnePieceStaysOneTrack) {
  Record({0, 0, 0, 0, 0});
  EXPECT_THAT(Played(), ElementsAre(Key("mix")));
}

TEST(LateWindow, HasTheSamplesOfTheWholeFile) {
  const TempDir dir;
  const std::string wav = dir.Write("a.wav", SongNamed("long", 330, 8000));
  Ffmpeg(wav, {dir / "a.mp3", dir / "a.flac", "-compression_level", "0"}, dir / "a.opus");
  for (const char* name : {"a.wav", "a.mp3", "a.flac", "a.opus"}) {
    Track track;
    track.audio_path = dir / name;
    track.window = {325, 327};
    const std::vector<float> whole = DecodeAudio(track.audio_path, 8000).samples,
                             window = LoadAudio(track, 8000).samples;
    float worst = 0;
    for (size_t i = 0; i < window.size(); ++i) worst = std::max(worst, std::abs(window[i] - whole.at(325 * 8000 + i)));
    EXPECT_LT(worst, 0.005) << name;
  }
}

}  // namespace
}  // namespace tactus::testing
