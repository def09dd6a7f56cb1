#include "harness/music/audio.h"

#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "harness/base/text.h"
#include "harness/music/hash.h"
#include "harness/music/patterns/built_in.h"
#include "tests/harness/music/expectations.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

constexpr int kDecodedRateHz = 16000;

// Music encoded in each of the ways asked for, by one run of ffmpeg.
class EncodedMusic : public ::testing::Test {
 protected:
  // Each output is ffmpeg's options and then a file name.
  void Encode(const std::vector<std::string>& outputs) {
    Track track = BuiltInTrack("synth-stabs");
    track.window = {0, 4};
    const std::string source = folder_.Write("source.wav", EncodeWav(LoadAudio(track, 44100)));
    original_ = LoadAudio(track, kDecodedRateHz);
    std::vector<std::string> command = {"/usr/bin/ffmpeg", "-nostdin", "-v", "error", "-i", source};
    for (const std::string& output : outputs) {
      std::ranges::copy(Split(output, ' '), std::back_inserter(command));
      command.back() = paths_.emplace_back(folder_ / command.back());
    }
    const Finished finished = Process(command).Wait();
    ASSERT_EQ(finished.status, 0) << finished.err;
  }

  // The correlation with the original of half a second, taken `lag` samples late.
  double Likeness(const Audio& audio, int lag) const {
    const float* a = original_.samples.data() + kDecodedRateHz;
    const float* b = audio.samples.data() + kDecodedRateHz + lag;
    const auto dot = [](const float* x, const float* y) { return std::inner_product(x, x + 8000, y, 0.0); };
    return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
  }

  TempDir folder_;
  Audio original_;
  std::vector<std::string> paths_;
};

TEST_F(EncodedMusic, LinesUpInEveryFormatRateAndChannelCount) {
  Encode({"-f lavfi -i color=s=16x16:d=0.04 -map 0 -map 1 -c:v png -disposition:v attached_pic art.mp3",
          "-map 0 -map 1 -c:v png -disposition:v attached_pic art.m4a",
          "-map 0 -map 1 -c:v png -disposition:v attached_pic art.flac",
          "-map 0 -ac 2 -q:a 2 vbr.mp3",
          "-map 0 -ar 48000 -ac 2 48k.mp3",
          "-map 0 -ar 22050 22k.mp3",
          "-map 0 -ar 8000 -b:a 32k 8k.mp3",
          "-map 0 -ac 2 vorbis.ogg",
          "-map 0 -ar 22050 vorbis22.ogg",
          "-map 0 -c:a libopus opus.ogg",
          "-map 0 -c:a flac flac.ogg",
          "-map 0 -ac 2 -ar 48000 aac.m4a",
          "-map 0 -c:a alac alac.m4a",
          "-map 0 -ac 6 -ar 96000 six.flac",
          "-map 0 -c:a pcm_u8 -ar 11025 u8.wav",
          "-map 0 -ac 2 s16.wav",
          "-map 0 -c:a pcm_s24le -ac 6 s24.wav",
          "-map 0 -c:a pcm_f32le -ar 192000 f32.wav",
          "-map 0 -c:a pcm_f64le -ar 16000 f64.wav",
          "-map 0 -seekable 0 piped.wav",
          "-map 0 s16.aiff"});
  for (const std::string& path : paths_) {
    SCOPED_TRACE(path);
    const Audio audio = DecodeAudio(path, kDecodedRateHz);
    ASSERT_NEAR(audio.duration_s(), 4, 0.05);
    EXPECT_NEAR(MeasureDuration(path), audio.duration_s(), 0.001);
    EXPECT_GT(Likeness(audio, 0), 0.95);
    // A quarter of a millisecond either way fits worse.
    EXPECT_GT(Likeness(audio, 0), std::max(Likeness(audio, -4), Likeness(audio, 4)));
  }
}

TEST_F(EncodedMusic, ATruncatedOrDamagedFileIsRefused) {
  Encode({"a.mp3", "a.flac", "a.ogg", "a.m4a", "-movflags faststart b.m4a", "a.wav", "a.aiff"});
  for (const std::string& path : paths_) {
    std::string bytes = ReadText(path);
    const std::string extension = std::filesystem::path(path).extension();
    const std::string cut = folder_.Write("cut" + extension, bytes.substr(0, bytes.size() * 3 / 4));
    EXPECT_THAT([&] { MeasureDuration(cut); }, Refuses(cut)) << path;
    if (extension == ".wav" || extension == ".aiff") continue;  // any bytes are valid samples
    const std::string holed = folder_.Write("holed" + extension, bytes.replace(bytes.size() / 2, 2000, 2000, 'U'));
    EXPECT_THAT([&] { MeasureDuration(holed); }, Refuses(holed)) << path;
  }
}

TEST_F(EncodedMusic, TagsAndJunkAfterTheAudioAreHarmless) {
  Encode({"a.mp3", "a.flac", "a.wav", "a.ogg"});
  for (const std::string& path : paths_) {
    const std::string tagged = folder_.Write("tagged", ReadText(path) + "TAG" + std::string(125, 'x'));
    EXPECT_NEAR(MeasureDuration(tagged), MeasureDuration(path), 0.001) << path;
  }
}

TEST_F(EncodedMusic, AWindowHoldsTheSamplesOfTheWholeFile) {
  Encode({"a.mp3"});
  const Audio whole = DecodeAudio(paths_[0], kDecodedRateHz);
  Track track;
  track.audio_path = paths_[0];
  track.window = {2.25, 3.5};
  const Audio part = LoadAudio(track, kDecodedRateHz);
  EXPECT_THAT(part.samples,
              ::testing::Pointwise(::testing::FloatNear(1e-5F), std::span(whole.samples).subspan(36000, 20000)));
}

TEST(Audio, ResamplingKeepsWhatFitsAndRemovesWhatWouldAlias) {
  const TempDir folder;
  const auto level_after = [&](double frequency_hz) {
    Audio tone{44100, std::vector<float>(22050)};
    for (size_t i = 0; i < tone.samples.size(); ++i) {
      tone.samples[i] = 0.5 * std::sin(2 * std::numbers::pi * frequency_hz * i / 44100);
    }
    const Audio decoded = DecodeAudio(folder.Write("tone.wav", EncodeWav(tone)), kDecodedRateHz);
    return *std::max_element(decoded.samples.begin() + 1000, decoded.samples.end() - 1000);
  };
  EXPECT_NEAR(level_after(6100), 0.5, 0.01);
  EXPECT_LT(level_after(9900), 0.0005);
}

TEST(Audio, OnlyAudioFilesAreRead) {
  const TempDir folder;
  folder.Write("real.wav", EncodeWav({8000, std::vector<float>(8000)}));
  const auto decoding = [](const std::string& path) { return [path] { DecodeAudio(path, kDecodedRateHz); }; };
  EXPECT_THAT(decoding(folder / "missing.mp3"), Refuses("No such file"));
  EXPECT_THAT(decoding("file:" + folder / "real.wav"), Refuses("No such file"));
  EXPECT_THAT(decoding(folder.Write("list.mp3", "ffconcat version 1.0\nfile real.wav\n")), Refuses("list.mp3"));
  EXPECT_THAT(decoding(folder.Write("empty.flac", "")), Refuses("empty.flac"));
  EXPECT_THAT(decoding(folder.Write("slow.wav", EncodeWav({10, std::vector<float>(99)}))), Refuses("sample rate"));
  ASSERT_EQ(::mkfifo((folder / "pipe.wav").c_str(), 0600), 0);
  EXPECT_THAT(decoding(folder / "pipe.wav"), Refuses("not a regular file"));
}

TEST(Audio, HashesAreSha256) {
  const TempDir folder;
  EXPECT_EQ(HashFile(folder.Write("a", "abc")), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace tactus::testing
