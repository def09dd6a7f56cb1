#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tactus {

// Stays the same while a file does. One that was changed too lately for its times to tell gets a new stamp every time.
using FileStamp = int64_t;

struct FileStatus {
  FileStamp stamp = 0;
  bool is_folder = false;
  uint64_t bytes = 0;
  int64_t modified_ns = 0;
};

// Follows links. Nothing when there is no such file.
std::optional<FileStatus> StatusOfFile(const std::string& path);

}  // namespace tactus
