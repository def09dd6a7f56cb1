#include "harness/audio/wav.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace tactus {
namespace {

uint64_t LittleEndianNumber(std::string_view bytes) {
  uint64_t number = 0;
  for (size_t i = bytes.size(); i-- > 0;) number = number << 8 | static_cast<uint8_t>(bytes[i]);
  return number;
}

float WavSampleAt(const char* bytes, size_t index) {
  static_assert(std::endian::native == std::endian::little);
  int16_t sample = 0;
  std::memcpy(&sample, bytes + index * sizeof sample, sizeof sample);
  return sample;
}

}  // namespace

std::optional<WavChunk> FindWavChunk(FileBytes& file, std::string_view name) {
  constexpr int kMostChunks = 100;
  if (file.At(0, 4) != "RIFF") return std::nullopt;
  uint64_t offset = 12;
  for (int chunk = 0; chunk < kMostChunks; ++chunk) {
    const std::string_view header = file.At(offset, 8);
    if (header.size() < 8) break;
    const uint64_t size = LittleEndianNumber(header.substr(4));
    if (header.starts_with(name)) return WavChunk{offset + 8, size};
    if (header.starts_with("data")) break;
    offset += 8 + size + size % 2;
  }
  return std::nullopt;
}

std::optional<PlainWav> PlainWav::Open(const std::filesystem::path& path) {
  constexpr size_t kFormatBytes = 16;
  constexpr uint64_t kIntegerPcm = 1;
  PlainWav wav(path);
  const std::optional<WavChunk> format = FindWavChunk(wav.file_, "fmt "), sound = FindWavChunk(wav.file_, "data");
  if (!format || !sound || format->size < kFormatBytes || wav.file_.At(8, 4) != "WAVE") return std::nullopt;
  const auto field = [&](size_t at, size_t size) {
    return LittleEndianNumber(wav.file_.At(format->offset + at, size));
  };
  const uint64_t channels = field(2, 2), frame_bytes = field(12, 2);
  if (field(0, 2) != kIntegerPcm || field(14, 2) != 16 || channels < 1 || channels > 2 || frame_bytes != 2 * channels)
    return std::nullopt;
  if (sound->size == 0 || sound->size % frame_bytes != 0 || sound->offset + sound->size != wav.file_.size())
    return std::nullopt;
  wav.sound_ = *sound;
  wav.channels_ = channels;
  wav.sample_rate_hz_ = static_cast<int>(field(4, 4));
  return wav;
}

std::string PlainWav::Tag(std::string_view name) {
  constexpr uint64_t kLongestListBytes = 65536;
  const std::optional<WavChunk> list = FindWavChunk(file_, "LIST");
  if (!list || file_.At(list->offset, 4) != "INFO") return "";
  const std::string_view tags = file_.At(list->offset, std::min(list->size, kLongestListBytes));
  for (size_t at = 4; at + 8 <= tags.size();) {
    const uint64_t size = LittleEndianNumber(tags.substr(at + 4, 4));
    const std::string_view text = tags.substr(at + 8, size);
    if (tags.substr(at, 4) == name) return std::string(text.substr(0, text.find('\0')));
    at += 8 + size + size % 2;
  }
  return "";
}

std::string_view PlainWav::ReadBytes() {
  constexpr uint64_t kBlockBytes = 65536;
  const std::string_view bytes =
      file_.At(sound_.offset + bytes_read_, std::min(kBlockBytes, sound_.size - bytes_read_));
  bytes_read_ += bytes.size();
  return bytes;
}

void PlainWav::Read(std::vector<float>& mono) {
  const std::string_view bytes = ReadBytes();
  const size_t count = bytes.size() / (2 * channels_);
  mono.resize(count);
  float* __restrict out = mono.data();
  if (channels_ == 1) {
    for (size_t i = 0; i < count; ++i) out[i] = 0x1p-15F * WavSampleAt(bytes.data(), i);
  } else {
    for (size_t i = 0; i < count; ++i)
      out[i] = 0x1p-16F * (WavSampleAt(bytes.data(), 2 * i) + WavSampleAt(bytes.data(), 2 * i + 1));
  }
}

}  // namespace tactus
