#include "harness/base/files.h"

#include <gtest/gtest.h>

#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

TEST(Files, ReadingNamesTheFileAndTheCause) {
  const testing::TempDir dir;
  EXPECT_INPUT_ERROR(ReadFile(dir / "absent", 10), "absent: cannot read: No such file");
  EXPECT_INPUT_ERROR(ReadFile(dir.path(), 10), "Is a directory");
  EXPECT_INPUT_ERROR(ReadFile(dir.Write("big", "12345"), 4), "big: larger than the limit of 4 bytes");
  EXPECT_EQ(ReadFile(dir / "big", 5), "12345");
}

TEST(Files, WritingKeepsLinksAndPermissionsAndLeavesNothingElse) {
  namespace fs = std::filesystem;
  const testing::TempDir dir;
  fs::permissions(dir.Write("real", "old"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real", dir / "link");
  WriteFileAtomically(dir / "link", "new");
  EXPECT_EQ(testing::ReadText(dir / "real"), "new");
  EXPECT_TRUE(fs::is_symlink(dir / "link"));
  EXPECT_EQ(fs::status(dir / "real").permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(std::distance(fs::directory_iterator(dir.path()), {}), 2);
  EXPECT_INPUT_ERROR(WriteFileAtomically(dir / "no/folder", ""), "folder: cannot write");
}

}  // namespace
}  // namespace tactus
