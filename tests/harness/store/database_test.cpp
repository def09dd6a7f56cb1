#include "harness/store/database.h"

#include <thread>

#include "harness/store/sql.h"
#include "harness/store/stored_rig_memory.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

using Access = Database::Access;

TEST(Database, OneFromANewerReleaseIsRefusedUntouched) {
  const testing::TempDir dir;
  Database(dir / "a.db", Access::kCreate).sql().exec("PRAGMA user_version = 999");
  const std::string before = testing::ReadText(dir / "a.db");
  for (const Access access : {Access::kCreate, Access::kWrite, Access::kRead}) {
    EXPECT_INPUT_ERROR(Database(dir / "a.db", access), "a.db: written by a newer release");
  }
  EXPECT_EQ(testing::ReadText(dir / "a.db"), before);
}

TEST(Database, OtherFilesAreRefusedUntouched) {
  const testing::TempDir dir;
  SQLite::Database(dir / "theirs.db", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE).exec("CREATE TABLE recipes (name)");
  const std::string before = testing::ReadText(dir / "theirs.db");
  EXPECT_INPUT_ERROR(Database(dir / "theirs.db", Access::kCreate), "belongs to another program");
  EXPECT_EQ(testing::ReadText(dir / "theirs.db"), before);
  EXPECT_INPUT_ERROR(Database(dir.Write("notes.txt", "shopping list"), Access::kCreate), "not a database");
  EXPECT_EQ(testing::ReadText(dir / "notes.txt"), "shopping list");
}

TEST(Database, APlaceThatCannotHoldItIsNamed) {
  const testing::TempDir dir;
  EXPECT_INPUT_ERROR(Database(dir / "no/a.db", Access::kCreate), "there is no folder");
  EXPECT_INPUT_ERROR(Database(dir.path(), Access::kCreate), "must be a file");
  EXPECT_INPUT_ERROR(Database(dir / "a.db", Access::kRead), "there is no results database here");
  EXPECT_FALSE(std::filesystem::exists(dir / "a.db"));
}

TEST(Database, SeveralProgramsCanCreateItAtOnce) {
  const testing::TempDir dir;
  std::vector<std::jthread> programs(4);
  for (std::jthread& program : programs) {
    program = std::jthread([&] { EXPECT_NO_THROW(Database(dir / "a.db", Access::kCreate)); });
  }
}

TEST(Database, EveryCommitIsSyncedToDisk) {
  const testing::TempDir dir;
  Database database(dir / "odd ?name#%20.db", Access::kCreate);
  EXPECT_EQ(database.sql().execAndGet("PRAGMA journal_mode").getString(), "wal");
  EXPECT_EQ(database.sql().execAndGet("PRAGMA synchronous").getInt(), 2);
  EXPECT_TRUE(std::filesystem::exists(dir / "odd ?name#%20.db"));
}

TEST(StoredRigMemory, OutlastsItsConnection) {
  const testing::TempDir dir;
  {
    Database database(dir / "a.db", Access::kCreate);
    StoredRigMemory memory(database);
    memory.Remember("journal", "A'; --", "1");
    memory.Remember("journal", "A'; --", "2");
    memory.Remember("journal", "B", "3");
    memory.Forget("journal", "B");
  }
  Database database(dir / "a.db", Access::kRead);
  StoredRigMemory memory(database);
  EXPECT_EQ(memory.Recall("journal", "A'; --"), "2");
  EXPECT_EQ(memory.Recall("journal", "B"), std::nullopt);
  EXPECT_EQ(memory.Recall("calibration", "A'; --"), std::nullopt);
}

}  // namespace
}  // namespace tactus
