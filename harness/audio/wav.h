#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/audio/file_bytes.h"

namespace tactus {

// Where a chunk's contents begin, and the size that its header gives.
struct WavChunk {
  uint64_t offset = 0;
  uint64_t size = 0;
};

// The first chunk of that name in a RIFF file, up to the one that holds the sound.
std::optional<WavChunk> FindWavChunk(FileBytes& file, std::string_view name);

// Reads a whole 16-bit mono or stereo WAV file in less time than libav takes to load, and gives the same samples.
class PlainWav {
 public:
  // Nothing for any other file.
  static std::optional<PlainWav> Open(const std::filesystem::path& path);

  int sample_rate_hz() const { return sample_rate_hz_; }
  int64_t samples() const { return static_cast<int64_t>(sound_.size / (2 * channels_)); }

  size_t channels() const { return channels_; }

  // Leaves `mono` empty at the end.
  void Read(std::vector<float>& mono);
  // The next samples as they lie in the file; none at the end. Valid until the next call.
  std::string_view ReadBytes();
  void SeekTo(int64_t sample) { bytes_read_ = std::min<uint64_t>(sound_.size, sample * 2 * channels_); }
  // A text of the INFO list, such as "IART"; empty if there is none.
  std::string Tag(std::string_view name);

 private:
  explicit PlainWav(const std::filesystem::path& path) : file_(path) {}

  FileBytes file_;
  WavChunk sound_;
  uint64_t bytes_read_ = 0;
  size_t channels_ = 1;
  int sample_rate_hz_ = 0;
};

}  // namespace tactus
