#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "harness/audio/audio.h"
#include "harness/base/json.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "tests/support/device_bench.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

class RenderCommand : public ::testing::Test {
 protected:
  Finished Render(const std::string& source, const std::string& name, std::vector<std::string> flags = {}) {
    flags.insert(flags.begin(), {"render", source, "-o", folder / name});
    return RunHarness(flags);
  }
  std::string StripBytes(std::vector<std::string> flags) {
    flags.insert(flags.end(), {"--duration", "1"});
    const Finished finished = Render("strong-beats", "strip.png", flags);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return ReadText(folder / "strip.png");
  }
  // Ffmpeg's own reading of a file: three bytes for each pixel.
  std::string DecodedPixels(const std::string& name, const std::string& filter) {
    const Finished finished = Process({"ffmpeg", "-v", "error", "-i", folder / name, "-vf", filter, "-fps_mode",
                                       "passthrough", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"})
                                  .Wait();
    EXPECT_EQ(finished.err, "");
    return finished.out;
  }
  std::string WriteSong() {
    Track track = BuiltInTrack("strong-beats");
    track.window.end_s = 9;
    return folder.Write("song.wav", EncodeWav(LoadAudio(track, 16000)));
  }

  TempDir folder;
};

int ChannelOf(const std::string& pixels, size_t pixel, size_t channel) {
  return static_cast<uint8_t>(pixels.at(3 * pixel + channel));
}

TEST_F(RenderCommand, AStripMarksTheBeatsThatTheFirmwareHears) {
  const std::string song = WriteSong();
  const Json beats = Render(song, "strip.PNG", {"--start", "5", "--device", "tube", "--json"}).json().at("beats");
  std::istringstream heard(RunHarness({"beats", song}).out);
  std::vector<double> expected;
  for (double time_s = 0; heard >> time_s;) {
    if (time_s >= 5 && time_s < 9) expected.push_back(time_s);
  }
  ASSERT_GE(expected.size(), 6);
  EXPECT_THAT(beats.get<std::vector<double>>(), ::testing::Pointwise(::testing::DoubleNear(0.001), expected));

  // The row of marks lies 33 pixels above the bottom; time starts at pixel 64, with 125 to the second.
  const std::string marks = DecodedPixels("strip.PNG", "crop=iw:1:0:ih-33");
  for (const double time_s : expected) {
    const auto x = static_cast<size_t>(64 + 125 * (time_s - 5));
    EXPECT_EQ(ChannelOf(marks, x, 2), 255) << time_s;
    EXPECT_EQ(ChannelOf(marks, x + 4, 2), 0) << time_s;
  }
}

TEST_F(RenderCommand, AVideoHasItsSoundAndFlashesWithIt) {
  const Json beats =
      Render(WriteSong(), "show.mp4", {"--start", "6", "--duration", "1.6", "--json"}).json().at("beats");
  const std::string frames = DecodedPixels("show.mp4", "crop=40:ih,scale=1:1:flags=area");
  EXPECT_EQ(frames.size() / 3, 100);
  const Audio sound = DecodeAudio(folder / "show.mp4", 16000);
  EXPECT_NEAR(sound.duration_s(), 1.6, 0.03);
  const auto peak_between = [&](double from_s, double to_s) {
    return *std::max_element(&sound.samples.at(std::lround(16000 * from_s)),
                             &sound.samples.at(std::lround(16000 * to_s)));
  };
  ASSERT_GE(beats.size(), 3);
  const double beat_s = beats.at(1).get<double>() - 6;
  const auto frame = static_cast<size_t>(beat_s * 62.5);
  EXPECT_GT(ChannelOf(frames, frame + 2, 0), 1.1 * ChannelOf(frames, frame - 2, 0));
  EXPECT_GT(ChannelOf(frames, frame, 0), 2 * ChannelOf(frames, frame, 2)) << "fire is red";
  EXPECT_GT(peak_between(beat_s - 0.04, beat_s + 0.06), 2 * peak_between(beat_s - 0.1, beat_s - 0.05));
}

TEST_F(RenderCommand, AGifMovesInTheGeneratorsColours) {
  ASSERT_EQ(Render("full-mix", "loop.gif", {"--duration", "1", "--device", "bucket", "--generator", "water"}).status,
            0);
  const std::string frames = DecodedPixels("loop.gif", "scale=1:1:flags=area");
  ASSERT_EQ(frames.size() / 3, 25);
  EXPECT_GT(ChannelOf(frames, 20, 2), 2 * ChannelOf(frames, 20, 0));
  EXPECT_NE(ChannelOf(frames, 20, 2), ChannelOf(frames, 2, 2));
}

TEST_F(RenderCommand, TakesADeviceByNameIdOrFile) {
  const std::string by_name = StripBytes({"--device", "Long-Tube"});
  EXPECT_TRUE(StripBytes({"--device", "long_tube_v1"}) == by_name);
  std::string utf16 = "\xFF\xFE";
  for (const char c : ReadText(SourceDir() / "deploy/devices/long_tube.json")) utf16 += {c, '\0'};
  EXPECT_TRUE(StripBytes({"--device", folder.Write("mine.json", utf16)}) == by_name);
  EXPECT_FALSE(StripBytes({"--effect", "hue", "--set", "hueshift=0.5"}) == by_name);
  EXPECT_FALSE(StripBytes({"--device", folder.Write("dots.json", R"({"ledWidth":50,"layoutType":2})")}) == by_name);
}

TEST_F(RenderCommand, RawFramesAreTheBytesThatTheFirmwareSends) {
  const std::string song = WriteSong();
  ASSERT_EQ(Render(song, "frames.rgb", {"--device", "tube", "--generator", "show", "--palette", "ocean"}).status, 0);
  const auto device = std::make_unique<fw::HostedDevice>();
  ConfigureDevice(*device, KnownDeviceConfig("tube"));
  device->Ask("gen show\nset palette ocean");
  const Audio audio = DecodeAudio(song, 16000);
  std::string expected;
  for (std::span rest = audio.samples; rest.size() >= fw::kFrameSamples; rest = rest.subspan(fw::kFrameSamples)) {
    const std::vector<uint8_t>& grb = device->board().leds();
    for (size_t at = 0; at < grb.size(); at += 3) {
      for (const size_t channel : {1, 0, 2}) expected += static_cast<char>(grb[at + channel]);
    }
    device->Hear(rest.first(fw::kFrameSamples));
  }
  EXPECT_EQ(expected.size(), 562 * 60 * 3);
  EXPECT_TRUE(ReadText(folder / "frames.rgb") == expected);
}

TEST_F(RenderCommand, TakesARoomAMapAndAPalette) {
  const std::string plain = StripBytes({"--device", "jacket"});
  EXPECT_FALSE(StripBytes({"--device", "jacket", "--room", "club"}) == plain);
  const std::string map = folder.Write("vee.json", "[[0,0],[2,0],[1,1]]");
  const std::string blues = folder.Write("blues.json", R"({"palette":[0,"0000ff",255,"000080"]})");
  ASSERT_EQ(
      Render("full-mix", "vee.rgb", {"--map", map, "--palette", blues, "--generator", "tide", "--duration", "2"}).err,
      "");
  const std::string frames = ReadText(folder / "vee.rgb");
  ASSERT_EQ(frames.size(), 125 * 3 * 3);
  EXPECT_EQ(ChannelOf(frames, 374, 0) + ChannelOf(frames, 374, 1), 0);
  EXPECT_GT(ChannelOf(frames, 374, 2), 0);
}

TEST_F(RenderCommand, SaysWhatWouldHaveNoEffect) {
  const auto warnings = [&](std::vector<std::string> flags) {
    flags.insert(flags.end(), {"--duration", "0.1"});
    return Render("strong-beats", "out.rgb", flags).err;
  };
  EXPECT_THAT(warnings({"--set", "hueshift=0.5"}),
              HasSubstr("hueshift has no effect while effect is none; try --set effect=hue"));
  EXPECT_EQ(warnings({"--set", "hueshift=0.5", "--set", "fireheight=2", "--effect", "hue", "--generator", "show"}), "");
  EXPECT_THAT(warnings({"--set", "showbars=4"}), HasSubstr("try --generator show"));
  EXPECT_THAT(warnings({"--palette", "custom"}), HasSubstr("has no ledPalette"));
  EXPECT_THAT(warnings({"--device", folder.Write("a.json", R"({"ledWidth":4,"map":[[0,0]]})")}),
              HasSubstr("does not know the key 'map'. Did you mean 'ledMap'?"));
}

TEST_F(RenderCommand, BadInputIsNamedAndNothingIsWritten) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"--device", "buket"}, "Did you mean 'bucket'"},
      {{"--device", folder.Write("a.json", R"({"ledWidth":4,"ledPin":33})")}, "a.json: ledPin must be"},
      {{"--device", folder.Write("b.json", "{\n\"ledWidth\":}")}, "line 2"},
      {{"--generator", "smoke"}, "generator is one of fire"},
      {{"--set", "dimer=1"}, "Did you mean 'dimmer'"},
      {{"--start", "999"}, "--start must lie within"},
      {{"--duration", "0"}, "--duration must be more than 0"}};
  for (const auto& [flags, message] : cases) {
    const Finished finished = Render("strong-beats", "out.png", flags);
    EXPECT_EQ(finished.status, 2) << message;
    EXPECT_THAT(finished.err, HasSubstr(message));
  }
  EXPECT_THAT(Render("strong-beat", "out.png").err, HasSubstr("Did you mean 'strong-beats'"));
  EXPECT_THAT(Render(folder.Write("noise.mp3", "not audio"), "out.png").err, HasSubstr("noise.mp3"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out.png"));
  EXPECT_THAT(Render("strong-beats", "out.avi").err, HasSubstr("must end in .mp4, .gif or .png"));
  EXPECT_THAT(Render("strong-beats", "missing/out.png").err, HasSubstr("cannot write"));
  EXPECT_THAT(Render(folder.Write("clip.mp4", "music"), "clip.mp4").err, HasSubstr("would replace the music"));
}

}  // namespace
}  // namespace tactus::testing
