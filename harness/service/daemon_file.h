#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "harness/base/file_descriptor.h"
#include "harness/service/http/address.h"

namespace tactus {

// A request that carries the contact's key in this header comes from the local command line.
inline constexpr const char* kLocalKeyHeader = "x-tactus-key";

struct DaemonContact {
  HttpAddress address;
  std::string key;
};

// DATABASE.daemon tells the command line where the daemon of that database listens. Only those who may write the
// database can read it, and it counts only while its daemon holds a lock on it, so a stale one is harmless.
class DaemonFile {
 public:
  // Throws InputError when another daemon serves the database.
  explicit DaemonFile(const std::filesystem::path& database);
  DaemonFile(const DaemonFile&) = delete;
  DaemonFile& operator=(const DaemonFile&) = delete;
  ~DaemonFile();

  void Publish(const DaemonContact& contact);

 private:
  std::filesystem::path path_;
  FileDescriptor file_;
};

std::optional<DaemonContact> ReadDaemonFile(const std::filesystem::path& database);

}  // namespace tactus
