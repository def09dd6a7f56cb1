#include "harness/audio/truncation.h"

#include <algorithm>
#include <cstdint>

#include "harness/audio/file_bytes.h"
#include "harness/audio/wav.h"

namespace tactus {
namespace {

bool WavIsCutShort(FileBytes& file) {
  // A program that writes to a pipe cannot go back to fill in the size, and leaves a huge one.
  constexpr uint64_t kUnknownSize = 0x7FFF0000;
  const std::optional<WavChunk> sound = FindWavChunk(file, "data");
  // Some programs give the size of the whole file here.
  return sound && sound->size < kUnknownSize && sound->size > file.size();
}

ContainerEnd EndOfOgg(FileBytes& file) {
  constexpr uint64_t kLargestPage = 65307;
  constexpr size_t kHeaderSize = 27;
  constexpr char kEndOfStream = 4;
  const std::string_view tail = file.At(file.size() - std::min(file.size(), kLargestPage), kLargestPage);
  const size_t page = tail.rfind(std::string_view("OggS\0", 5));
  if (page == std::string_view::npos || page + kHeaderSize > tail.size()) return ContainerEnd::kCutShort;
  const size_t segments = static_cast<uint8_t>(tail[page + kHeaderSize - 1]);
  size_t end = page + kHeaderSize + segments;
  for (const char size : tail.substr(page + kHeaderSize, segments)) end += static_cast<uint8_t>(size);
  if (end > tail.size()) return ContainerEnd::kCutShort;
  return (tail[page + 5] & kEndOfStream) == 0 ? ContainerEnd::kUnmarked : ContainerEnd::kWhole;
}

}  // namespace

ContainerEnd FindContainerEnd(const std::filesystem::path& path) {
  FileBytes file(path);
  if (WavIsCutShort(file)) return ContainerEnd::kCutShort;
  return file.At(0, 4) == "OggS" ? EndOfOgg(file) : ContainerEnd::kWhole;
}

}  // namespace tactus
