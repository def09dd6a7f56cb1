#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace tactus::testing {

std::filesystem::path SourceDir();
std::filesystem::path BuildDir();
// Recordings and transcripts that may not be redistributed. Tests that need them use SKIP_WITHOUT_SHARED.
std::filesystem::path SharedDir();

std::string ReadText(const std::filesystem::path& path);

// A fresh folder, removed with its contents at the end of the scope.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ / name; }
  // Creates any folders in `name`, and returns the file's path.
  std::string Write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace tactus::testing

#define SKIP_WITHOUT_SHARED()                                   \
  if (!std::filesystem::exists(::tactus::testing::SharedDir())) \
  GTEST_SKIP() << "needs the evaluation material in " << ::tactus::testing::SharedDir()
