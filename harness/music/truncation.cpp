#include "harness/music/truncation.h"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <string>

namespace tactus {
namespace {

std::string BytesAt(std::ifstream& file, uint64_t offset, size_t count) {
  std::string bytes(count, '\0');
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(file.gcount());
  return bytes;
}

bool WavIsCutShort(std::ifstream& file, uint64_t file_size) {
  // A program that writes to a pipe cannot go back to fill in the size, and leaves a huge one.
  constexpr uint64_t kUnknownSize = 0x7FFF0000;
  constexpr int kMostChunks = 100;
  uint64_t offset = 12;
  for (int chunk = 0; chunk < kMostChunks; ++chunk) {
    const std::string header = BytesAt(file, offset, 8);
    if (header.size() < 8) break;
    uint64_t size = 0;
    for (size_t i = 7; i >= 4; --i) size = size << 8 | static_cast<uint8_t>(header[i]);
    if (header.starts_with("data")) return size < kUnknownSize && offset + 8 + size > file_size;
    offset += 8 + size + size % 2;
  }
  return false;
}

bool OggIsCutShort(std::ifstream& file, uint64_t file_size) {
  constexpr uint64_t kLargestPage = 65307;
  constexpr size_t kHeaderSize = 27;
  constexpr char kEndOfStream = 4;
  const std::string tail = BytesAt(file, file_size - std::min(file_size, kLargestPage), kLargestPage);
  const size_t page = tail.rfind(std::string_view("OggS\0", 5));
  if (page == std::string::npos || page + kHeaderSize > tail.size()) return true;
  const size_t segments = static_cast<uint8_t>(tail[page + kHeaderSize - 1]);
  size_t end = page + kHeaderSize + segments;
  for (const char size : tail.substr(page + kHeaderSize, segments)) end += static_cast<uint8_t>(size);
  return (tail[page + 5] & kEndOfStream) == 0 || end > tail.size();
}

}  // namespace

bool ContainerIsCutShort(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  const std::string magic = BytesAt(file, 0, 4);
  if (magic == "RIFF") return WavIsCutShort(file, std::filesystem::file_size(path));
  if (magic == "OggS") return OggIsCutShort(file, std::filesystem::file_size(path));
  return false;
}

}  // namespace tactus
