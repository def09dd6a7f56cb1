#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

struct AVCodecContext;
struct AVFormatContext;
struct AVFrame;
struct AVPacket;

namespace tactus {

inline constexpr double kLongestAudioS = 2 * 3600;
inline constexpr int kLowestSampleRateHz = 1000;
inline constexpr int kHighestSampleRateHz = 768000;

// Reads an audio file block by block, as mono at its own rate, without the encoder's delay.
// Throws InputError for a file that is missing, corrupt, cut short or past the limits.
class Decoder {
 public:
  explicit Decoder(const std::filesystem::path& path);

  int sample_rate_hz() const { return sample_rate_hz_; }
  // What the file's header says, if it does.
  std::optional<double> declared_duration_s() const { return declared_duration_s_; }
  // Samples given so far.
  int64_t position() const { return position_; }

  // Valid until the next call; empty at the end of the file.
  std::span<const float> NextBlock();

 private:
  template <typename T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;

  void OpenContainer();
  void OpenCodec();
  bool DecodeFrame();
  void SendPacket();
  void CheckFrame() const;
  void CheckLength() const;
  [[noreturn]] void Fail(const std::string& cause) const;
  [[noreturn]] void FailAsCorrupt() const;

  std::filesystem::path path_;
  Owned<AVFormatContext> container_;
  Owned<AVCodecContext> codec_;
  Owned<AVPacket> packet_;
  Owned<AVFrame> frame_;
  int stream_index_ = -1;
  int sample_rate_hz_ = 0;
  std::optional<double> declared_duration_s_;
  int64_t position_ = 0;
  bool met_bad_data_ = false;
  std::vector<float> block_;
};

}  // namespace tactus
