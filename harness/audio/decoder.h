#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/audio/mp3_survey.h"
#include "harness/audio/resampler.h"
#include "harness/audio/sound_facts.h"
#include "harness/audio/wav.h"

struct AVCodecContext;
struct AVFormatContext;
struct AVFrame;
struct AVPacket;

namespace tactus {

inline constexpr double kLongestAudioS = 2 * 3600;
inline constexpr int kLowestSampleRateHz = 1000;
inline constexpr int kHighestSampleRateHz = 768000;

// Reads an audio file block by block, as mono at the rate that it begins with, without the encoder's delay.
// Throws InputError for a file that is missing, corrupt, cut short or past the limits.
class Decoder {
 public:
  explicit Decoder(const std::filesystem::path& path);

  int sample_rate_hz() const { return sample_rate_hz_; }
  // What the file's header says, if it does.
  std::optional<double> declared_duration_s() const { return declared_duration_s_; }
  // Samples given so far.
  int64_t position() const { return position_; }

  // What was dropped from the start as the encoder's delay.
  double trimmed_s() const { return static_cast<double>(trimmed_samples_) / sample_rate_hz_; }
  // Only for an MP3 file.
  const std::optional<Mp3Start>& mp3_start() const { return mp3_start_; }
  bool is_aac() const;
  // Why the timing may be off, each naming the file. All are known once the file has been read through.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Valid until the next call; empty at the end of the file.
  std::span<const float> NextBlock();
  // Checks the rest of the file without giving its samples. Also throws Interrupted.
  void SkipToEnd(const std::stop_token& stop);
  // Moves on towards a sample without decoding, as far as the format lets samples be counted exactly, and never past
  // it. A lossy codec needs some frames to settle after that.
  void SkipTowards(int64_t sample, const std::stop_token& stop);
  // Reads the whole file without decoding it, and leaves nothing to be read. See IdentifySound.
  SoundFacts Identify(const std::stop_token& stop);

 private:
  template <typename T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;

  void OpenWithLibav();
  void OpenContainer(uint64_t offset);
  void OpenCodec();
  bool DecodeFrame();
  bool ReadPacket();
  void SendPacket();
  bool SkipFlacFrame();
  void IdentifyPackets(SoundFacts& facts, const std::stop_token& stop);
  void ReadPlainWav(PlainWav& wav);
  void MatchRate();
  void CheckDuration() const;
  void CheckBlock() const;
  void CheckLength();
  void CheckMp3Frames(const Mp3Start& start);
  const Mp3Survey& SurveyOnce(const Mp3Start& start);
  double reached_s() const { return static_cast<double>(position_) / sample_rate_hz_; }
  void Warn(const std::string& cause);
  [[noreturn]] void Fail(const std::string& cause) const;
  [[noreturn]] void FailAsCorrupt() const;

  std::filesystem::path path_;
  std::optional<PlainWav> plain_wav_;  // if so, libav is not used
  Owned<AVFormatContext> container_;
  Owned<AVCodecContext> codec_;
  Owned<AVPacket> packet_;
  Owned<AVFrame> frame_;
  int stream_index_ = -1;
  int sample_rate_hz_ = 0;
  std::optional<double> declared_duration_s_;
  int64_t position_ = 0;
  int64_t trimmed_samples_ = 0;
  bool has_begun_ = false;
  bool has_ended_ = false;
  bool met_bad_data_ = false;
  std::optional<int64_t> next_timestamp_;
  bool has_gap_ = false;
  std::optional<Mp3Start> mp3_start_;
  std::optional<Mp3Survey> mp3_survey_;
  int frame_rate_hz_ = 0;
  std::optional<Resampler> resampler_;  // once the rate has changed
  std::vector<std::string> warnings_;
  std::vector<float> block_;
};

}  // namespace tactus
