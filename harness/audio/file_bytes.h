#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace tactus {

// Looks at a file here and there without holding all of it.
class FileBytes {
 public:
  explicit FileBytes(const std::filesystem::path& path) : file_(path, std::ios::binary | std::ios::ate) {
    size_ = file_ ? static_cast<uint64_t>(file_.tellg()) : 0;
  }

  uint64_t size() const { return size_; }

  // Fewer than `count` at the end of the file. Valid until the next call.
  std::string_view At(uint64_t offset, size_t count) {
    constexpr size_t kReadAheadBytes = 1 << 16;
    if (offset >= size_) return {};
    count = std::min<uint64_t>(count, size_ - offset);
    if (offset < start_ || offset + count > start_ + held_.size()) {
      held_.resize(count + kReadAheadBytes);
      file_.clear();
      file_.seekg(static_cast<std::streamoff>(offset)).read(held_.data(), static_cast<std::streamsize>(held_.size()));
      held_.resize(file_.gcount());
      start_ = offset;
    }
    return std::string_view(held_).substr(offset - start_, count);
  }

 private:
  std::ifstream file_;
  uint64_t size_ = 0;
  uint64_t start_ = 0;
  std::string held_;
};

}  // namespace tactus
