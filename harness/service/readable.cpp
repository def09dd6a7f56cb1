#include "harness/service/readable.h"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

#include "harness/device/link/virtual_port.h"
#include "harness/experiment/spec_fields.h"

namespace tactus {

std::vector<std::string> FilesOf(const ExperimentSpec& spec) {
  std::vector<std::string> paths;
  for (const auto& [field, texts] : FieldsOf(spec)) {
    for (const std::string& text : texts) {
      if (field.source == SpecField::Source::kFile && !field.IsOpenToAll(text)) paths.push_back(text);
    }
  }
  for (const std::string& port : spec.rig.ports) {
    if (IsEmulatedPort(port)) paths.push_back(port.substr(port.find(':') + 1));
  }
  return paths;
}

bool IsReadable(const std::string& path) {
  std::error_code error;
  const int rights = std::filesystem::is_directory(path, error) ? R_OK | X_OK : R_OK;
  return ::faccessat(AT_FDCWD, path.c_str(), rights, AT_EACCESS) == 0;
}

std::vector<std::string> UnreadablePaths(const std::vector<std::string>& paths) {
  constexpr size_t kMostReported = 100;
  // Links are followed, as the library follows them, and a circle of them must end.
  constexpr size_t kMostVisited = 200'000;
  std::vector<std::string> unreadable;
  std::vector<std::string> found = paths;
  for (size_t next = 0; next < found.size() && next < kMostVisited && unreadable.size() < kMostReported; ++next) {
    if (!IsReadable(found[next])) unreadable.push_back(found[next]);
    std::error_code error;
    for (std::filesystem::directory_iterator entry(found[next], error), end; entry != end; entry.increment(error)) {
      if (found.size() < kMostVisited) found.push_back(entry->path());
    }
  }
  return unreadable;
}

}  // namespace tactus
