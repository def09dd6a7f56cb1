#include "harness/service/daemon_file.h"

#include "harness/base/errors.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

TEST(DaemonFile, CountsOnlyWhileItsDaemonLives) {
  const testing::TempDir dir;
  const std::string database = dir.Write("results.db", "");
  dir.Write("results.db.daemon", "127.0.0.1 1 left-by-a-killed-daemon\n");
  EXPECT_FALSE(ReadDaemonFile(database));
  {
    DaemonFile file(database);
    EXPECT_FALSE(ReadDaemonFile(database));
    file.Publish({{"::1", 2}, "key"});
    std::filesystem::create_symlink(database, dir / "link.db");
    const auto contact = ReadDaemonFile(dir / "link.db");
    ASSERT_TRUE(contact);
    EXPECT_EQ(contact->address.Url() + contact->key, "http://[::1]:2/key");
    EXPECT_THROW(DaemonFile{database}, InputError);
    EXPECT_TRUE(ReadDaemonFile(database));
  }
  EXPECT_FALSE(std::filesystem::exists(database + ".daemon"));
}

TEST(DaemonFile, IsReadableOnlyByThoseWhoMayWriteTheDatabase) {
  using std::filesystem::perms;
  const testing::TempDir dir;
  const std::string database = dir.Write("results.db", "");
  for (const auto& [of_database, expected] : {std::pair(0644, 0600), {0660, 0640}}) {
    std::filesystem::permissions(database, static_cast<perms>(of_database));
    const DaemonFile file(database);
    EXPECT_EQ(std::filesystem::status(database + ".daemon").permissions(), static_cast<perms>(expected));
  }
}

}  // namespace
}  // namespace tactus
