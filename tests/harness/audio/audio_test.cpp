#include "harness/audio/audio.h"

#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "tests/support/errors.h"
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

  // Reads the bytes through, as a file of that name.
  std::vector<std::string> WarningsOf(const std::string& name, const std::string& bytes, double expected_s) {
    Decoder decoder(folder_.Write(name, bytes));
    while (!decoder.NextBlock().empty()) {
    }
    EXPECT_NEAR(static_cast<double>(decoder.position()) / decoder.sample_rate_hz(), expected_s, 0.15) << name;
    return decoder.warnings();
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
          "-map 0 s16.au",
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

TEST_F(EncodedMusic, APlainWavGivesTheSamplesThatLibavGives) {
  Encode({"mono.wav", "mono.aiff", "-af pan=stereo|c0=c0|c1=-0.3*c0 stereo.wav",
          "-af pan=stereo|c0=c0|c1=-0.3*c0 stereo.aiff", "-c:a pcm_s24le deep.wav", "-ac 6 surround.wav"});
  for (const size_t wav : {0, 2}) {
    ASSERT_TRUE(PlainWav::Open(paths_[wav]));
    EXPECT_EQ(DecodeAudio(paths_[wav], kDecodedRateHz).samples, DecodeAudio(paths_[wav + 1], kDecodedRateHz).samples);
  }
  for (const size_t other : {1, 4, 5}) EXPECT_FALSE(PlainWav::Open(paths_[other])) << paths_[other];
}

TEST_F(EncodedMusic, SkippingThroughAFlacFindsWhatDecodingFinds) {
  Encode({"-ac 2 whole.flac"});
  const std::string whole = ReadText(paths_[0]);
  const auto outcome = [&](const std::string& path, bool skips) -> std::string {
    try {
      Decoder decoder(path);
      if (skips) decoder.SkipToEnd({});
      while (!decoder.NextBlock().empty()) {
      }
      return std::to_string(decoder.position()) + " samples " + Join(decoder.warnings(), ", ");
    } catch (const InputError& error) {
      return error.what();
    }
  };
  EXPECT_EQ(outcome(paths_[0], true), "176400 samples ");
  for (size_t at = 9000; at < whole.size(); at += whole.size() / 12) {
    std::string flipped = whole;
    flipped[at] ^= 16;
    for (const std::string& bytes :
         {flipped, whole.substr(0, at), std::string(whole).erase(at, 700), whole.substr(0, at) + whole}) {
      const std::string path = folder_.Write("spoilt.flac", bytes);
      EXPECT_EQ(outcome(path, true), outcome(path, false)) << at;
    }
  }
}

TEST_F(EncodedMusic, TagsAndJunkAfterTheAudioAreHarmless) {
  Encode({"a.mp3", "a.flac", "a.wav", "a.ogg"});
  for (const std::string& path : paths_) {
    const std::string tagged = folder_.Write("tagged", ReadText(path) + "TAG" + std::string(125, 'x'));
    EXPECT_NEAR(MeasureDuration(tagged), MeasureDuration(path), 0.001) << path;
  }
}

auto WarnsThat(const std::string& words) { return ::testing::ElementsAre(::testing::HasSubstr(words)); }

TEST_F(EncodedMusic, JoinedFilesAreReadWithAWarning) {
  Encode({"a.mp3", "-ar 32000 b.mp3", "a.ogg", "-ar 22050 b.ogg", "a.opus"});
  for (const auto& [first, second] :
       {std::pair(0, 0), std::pair(0, 1), std::pair(2, 2), std::pair(2, 3), std::pair(4, 4)}) {
    const std::string name = "joined" + std::filesystem::path(paths_[first]).extension().string();
    EXPECT_THAT(WarningsOf(name, ReadText(paths_[first]) + ReadText(paths_[second]), 8), WarnsThat("joined"))
        << paths_[second];
  }
}

TEST_F(EncodedMusic, PiecesCopiedOutOfAFileAreRead) {
  Encode({"a.mp3", "a.flac", "a.m4a", "a.opus"});
  for (const std::string& path : paths_) {
    const std::string name = "piece" + std::filesystem::path(path).extension().string();
    ASSERT_EQ(
        Process({"/usr/bin/ffmpeg", "-nostdin", "-v", "error", "-ss", "1.92", "-i", path, "-c", "copy", folder_ / name})
            .Wait()
            .status,
        0);
    EXPECT_NEAR(MeasureDuration(folder_ / name), 2.08, name == "piece.opus" ? 1 : 0.15) << name;
  }
}

TEST_F(EncodedMusic, WhatMayBeMistimedIsReadWithAWarning) {
  Encode({"a.opus", "-movflags frag_keyframe+empty_moov a.m4a", "a.aac", "b.m4a"});
  const std::string opus = ReadText(paths_[0]);
  EXPECT_THAT(WarningsOf("open.opus", opus.substr(0, opus.rfind("OggS")), 4), WarnsThat("its end is not marked"));
  EXPECT_THAT(WarningsOf("dash.m4a", ReadText(paths_[1]), 4), WarnsThat("delay is undeclared"));
  EXPECT_THAT(WarningsOf("raw.aac", ReadText(paths_[2]), 4), WarnsThat("delay is undeclared"));
  EXPECT_THAT(WarningsOf("plain.m4a", ReadText(paths_[3]), 4), ::testing::IsEmpty());
}

TEST_F(EncodedMusic, PaddingAfterAnMp3TagDoesNotHideItsDelay) {
  Encode({"a.mp3"});
  std::string bytes = ReadText(paths_[0]);
  const std::string padded = folder_.Write("padded.mp3", bytes.insert(bytes.find("\xFF\xFB"), 700, '\0'));
  EXPECT_EQ(DecodeAudio(padded, kDecodedRateHz).samples, DecodeAudio(paths_[0], kDecodedRateHz).samples);
}

TEST_F(EncodedMusic, FramesMissingFromAnMp3AreNoticed) {
  // At this rate every frame has the same size.
  constexpr size_t kFrameBytes = 192;
  Encode({"-ar 48000 -b:a 64k -id3v2_version 0 a.mp3", "-ar 48000 -b:a 64k -id3v2_version 0 -write_xing 0 bare.mp3"});
  for (const size_t frames : {1, 3}) {
    const std::string holed =
        folder_.Write("holed.mp3", ReadText(paths_[0]).erase(80 * kFrameBytes, frames * kFrameBytes));
    EXPECT_THAT([&] { MeasureDuration(holed); },
                Refuses(std::to_string(24 * frames) + " ms that its header declares are missing"));
  }
  const std::string bare = ReadText(paths_[1]);
  const std::string blanked =
      folder_.Write("blank.mp3", std::string(bare).replace(80 * kFrameBytes, 3 * kFrameBytes, 3 * kFrameBytes, '\0'));
  EXPECT_THAT([&] { MeasureDuration(blanked); }, Refuses("corrupt at 1.92 s"));
  // With no count to go by, a cut shows only where a frame then borrows bytes that were not left for it.
  EXPECT_THAT(WarningsOf("whole.mp3", bare, 4), ::testing::IsEmpty());
  size_t noticed = 0;
  for (size_t at = 40; at < 60; ++at)
    noticed += WarningsOf("cut.mp3", std::string(bare).erase(at * kFrameBytes, 3 * kFrameBytes), 4).size();
  EXPECT_GT(noticed, 3U);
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
