#include "harness/library/import/collection.h"

#include <array>

#include "harness/audio/file_bytes.h"
#include "harness/base/files.h"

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
  return ParseXmlCollection(ReadFile(path, kLargestCollectionBytes), path.string());
}

}  // namespace tactus
