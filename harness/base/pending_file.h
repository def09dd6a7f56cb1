#pragma once

#include <filesystem>
#include <string_view>

#include "harness/base/file_descriptor.h"

namespace tactus {

// A new file that gets its name only when it is whole, so that a killed program leaves nothing behind. FAT and network
// drives cannot hold a nameless file; there it is PATH.partial meanwhile, which the next attempt replaces.
// Everything throws std::system_error.
class PendingFile {
 public:
  explicit PendingFile(const std::filesystem::path& path);
  ~PendingFile();

  void Append(std::string_view bytes);
  // Syncs it and names it, in place of any file that had the name.
  void Finish();

 private:
  std::filesystem::path path_;
  std::filesystem::path partial_;  // empty while it has no name
  FileDescriptor file_;
};

}  // namespace tactus
