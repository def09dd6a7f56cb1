#include "harness/library/import/collection.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "harness/audio/file_bytes.h"
#include "harness/base/errors.h"

namespace tactus {

std::string_view NameOf(DjProgram program) {
  return std::to_array<std::string_view>({"Rekordbox", "Traktor", "Mixxx"}).at(static_cast<size_t>(program));
}

DjCollection ReadCollection(const std::filesystem::path& path) {
  constexpr std::string_view kSqliteMagic = "SQLite format 3";
  std::error_code error;
  if (std::filesystem::is_regular_file(path, error) && FileBytes(path).At(0, kSqliteMagic.size()) == kSqliteMagic) {
    return ReadMixxxLibrary(path);
  }
  if (const uintmax_t bytes = std::filesystem::file_size(path, error); !error && bytes > kLargestCollectionBytes)
    throw InputError(fmt::format("{}: larger than the limit of {} bytes", path.string(), kLargestCollectionBytes));
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path, error))
    throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::strerror(file ? EISDIR : errno)));
  return ParseXmlCollection(file, path.string());
}

}  // namespace tactus
