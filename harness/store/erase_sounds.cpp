// With secure_delete SQLite writes zeros over what is deleted, but into its write-ahead log. The sound stays in the
// database file until a checkpoint copies the zeros there, and a checkpoint cannot pass a reader. So each step here is
// a small transaction and then a whole checkpoint, and the file is shrunk only afterwards.

#include "harness/store/erase_sounds.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/store/reserve.h"
#include "harness/store/sounds.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

constexpr std::chrono::seconds kPatienceWithReaders(5);
constexpr int64_t kLargestPieceBytes = 300'000;
constexpr int64_t kMostPiecesInAStep = 100;
constexpr int64_t kIncrementalVacuum = 2;

int64_t AskNumber(Database& database, const std::string& query) { return database.sql().execAndGet(query).getInt64(); }

// Copies all of the log into the database file, and empties it. Throws SQLite::Exception.
void EmptyLog(Database& database) {
  sqlite3* const handle = database.sql().getHandle();
  // A checkpoint that waits keeps writers out, and one of them may be storing a play.
  const auto usual_timeout_ms = static_cast<int>(AskNumber(database, "PRAGMA busy_timeout"));
  sqlite3_busy_timeout(handle, 0);
  const auto deadline = std::chrono::steady_clock::now() + kPatienceWithReaders;
  int result = SQLITE_OK;
  while ((result = sqlite3_wal_checkpoint_v2(handle, nullptr, SQLITE_CHECKPOINT_TRUNCATE, nullptr, nullptr)) ==
             SQLITE_BUSY &&
         std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  sqlite3_busy_timeout(handle, usual_timeout_ms);
  if (result != SQLITE_OK) throw SQLite::Exception(sqlite3_errstr(result), result);
}

// A reader shows only when there is something that it has not seen, so this writes something that changes nothing.
void ProveNobodyIsInTheWay(Database& database) {
  EmptyLog(database);
  {
    WriteTransaction transaction(database);
    database.sql().exec(fmt::format("PRAGMA user_version = {}", AskNumber(database, "PRAGMA user_version")));
    transaction.commit();
  }
  EmptyLog(database);
}

// As many as leave the log well within the free space.
int64_t PiecesInAStep(const Database& database) {
  std::error_code unknown;
  const uintmax_t free_bytes = std::filesystem::space(database.path(), unknown).available;
  return static_cast<int64_t>(std::clamp<uintmax_t>(free_bytes / 4 / kLargestPieceBytes, 1, kMostPiecesInAStep));
}

void OverwriteSounds(Database& database, ExperimentId capture) {
  database.sql().exec("PRAGMA secure_delete = ON");
  do {
    Sql(database,
        fmt::format("DELETE FROM sound_pieces WHERE rowid IN (SELECT rowid FROM sound_pieces WHERE {} LIMIT ?2)",
                    kSoundsOfExperiment),
        capture, PiecesInAStep(database))
        .Execute();
    EmptyLog(database);
  } while (database.sql().getChanges() > 0);
  // Last, for these rows keep the capture in the list while any of its sound may be left.
  Sql(database, fmt::format("DELETE FROM take_sounds WHERE {}", kSoundsOfExperiment), capture).Execute();
}

void ShrinkFile(Database& database) {
  if (AskNumber(database, "PRAGMA auto_vacuum") != kIncrementalVacuum) {
    // A file from an earlier release must be rewritten once. That needs room for two copies, and locks it for longer
    // than an experiment would wait to store a play.
    ExperimentFilter running;
    running.status = status::kRunning;
    if (ListExperiments(database, running).total > 0) throw SQLite::Exception("an experiment is running");
    database.sql().exec("PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
  }
  const int64_t pages_in_a_piece = kLargestPieceBytes / AskNumber(database, "PRAGMA page_size");
  do {
    database.sql().exec(fmt::format("PRAGMA incremental_vacuum({})", PiecesInAStep(database) * pages_in_a_piece));
    EmptyLog(database);
  } while (AskNumber(database, "PRAGMA freelist_count") > 0);
}

std::string ObstacleToErasing(const SQLite::Exception& error) {
  if (error.getErrorCode() == SQLITE_BUSY) return "another program is in the middle of using the database. Close it";
  return fmt::format("{}. Free a few MB on its disk", error.what());
}

// Whatever becomes of the erasure, the next one has its reserve again.
class SpentReserve {
 public:
  explicit SpentReserve(Database& database) : database_(database) { SpendReserve(database.path()); }
  ~SpentReserve() {
    if (is_needed) KeepReserve(database_.path());
  }

  bool is_needed = true;

 private:
  Database& database_;
};

}  // namespace

void EraseSounds(Database& database, ExperimentId capture) {
  SpentReserve reserve(database);
  const char* remains = "None of it has been erased";
  try {
    ProveNobodyIsInTheWay(database);
    remains = "Some of it is still in the file, and it can no longer be replayed";
    OverwriteSounds(database, capture);
  } catch (const SQLite::Exception& error) {
    throw InputError(fmt::format("{}: cannot erase the sound of capture {}: {}, and delete the capture again. {}.",
                                 database.path().string(), capture, ObstacleToErasing(error), remains));
  }
  try {
    ShrinkFile(database);
  } catch (const SQLite::Exception& error) {
    database.sql().tryExec("PRAGMA wal_checkpoint(TRUNCATE)");
    LogWarning(fmt::format("the database file could not shrink ({}); new results will use the space that was freed",
                           error.what()));
  }
  reserve.is_needed = AskNumber(database, "SELECT EXISTS (SELECT 1 FROM take_sounds)") != 0;
}

}  // namespace tactus
