#include "tests/support/paths.h"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace tactus::testing {

namespace {

// So that the catalogues of the tests' libraries stay out of the developer's own cache.
[[maybe_unused]] const int kHasOwnCache = ::setenv("TACTUS_CACHE", TACTUS_BUILD_DIR "/test-cache", 1);

}  // namespace

std::filesystem::path SourceDir() { return TACTUS_SOURCE_DIR; }
std::filesystem::path BuildDir() { return TACTUS_BUILD_DIR; }
std::filesystem::path SharedDir() { return SourceDir().parent_path() / "shared"; }

std::string ReadText(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

TempDir::TempDir() {
  std::string name = std::filesystem::temp_directory_path() / "tactus-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TempDir::Write(std::string_view name, std::string_view bytes) const {
  const std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace tactus::testing
