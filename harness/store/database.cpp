#include "harness/store/database.h"

#include <SQLiteCpp/Backup.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "harness/base/embedded_file.h"
#include "harness/base/errors.h"
#include "harness/store/reserve.h"
#include "harness/store/sql.h"

namespace tactus {

std::span<const EmbeddedFile> MigrationFiles();

namespace {

constexpr int kApplicationId = 0x54414354;  // "TACT"
constexpr int kBusyTimeoutMs = 30'000;

// How many migrations the file has had. Throws for a file that this release must not touch.
size_t CheckedVersion(Database& database) {
  Sql identity(database,
               "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
               "FROM pragma_application_id, pragma_user_version");
  int application_id = 0;
  size_t version = 0;
  int tables = 0;
  identity.NextRow();
  identity.Read(application_id, version, tables);
  const std::string name = database.path();
  if (application_id != kApplicationId && (tables > 0 || version > 0)) {
    throw InputError(name + ": this database belongs to another program; choose another file with --db");
  }
  if (version > MigrationFiles().size()) {
    throw InputError(
        fmt::format("{}: written by a newer release of Tactus (format {}, this one reads up to {}); upgrade to open it",
                    name, version, MigrationFiles().size()));
  }
  return version;
}

// SQLite does not wait for the lock that this switch needs, so two programs creating one file would collide.
void UseWriteAheadLog(Database& database) {
  constexpr int kRetryMs = 20;
  for (int waited_ms = 0; waited_ms < kBusyTimeoutMs; waited_ms += kRetryMs) {
    if (database.sql().tryExec("PRAGMA journal_mode = WAL") != SQLITE_BUSY) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(kRetryMs));
  }
}

void Migrate(Database& database) {
  WriteTransaction transaction(database);
  // Checked again under the lock: another process may have got here first.
  for (const EmbeddedFile& migration : MigrationFiles().subspan(CheckedVersion(database))) {
    database.sql().exec(std::string(migration.bytes));
  }
  database.sql().exec(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, MigrationFiles().size()));
  transaction.commit();
}

// Readers of a write-ahead log need to create files beside it. With no log there, nobody is writing.
bool IsOnReadOnlyMedium(const std::filesystem::path& path) {
  return ::access(path.parent_path().c_str(), W_OK) != 0 && !std::filesystem::exists(path.string() + "-wal");
}

bool IsForReading(Database::Access access) {
  return access == Database::Access::kRead || access == Database::Access::kReadUnchanged;
}

std::string ImmutableUri(const std::filesystem::path& path) {
  std::string uri = "file:";
  for (const unsigned char byte : path.string()) uri += byte == '/' ? "/" : fmt::format("%{:02X}", byte);
  return uri + "?immutable=1";
}

}  // namespace

Database::Database(const std::filesystem::path& path, Access access) {
  if (path.empty()) throw InputError("--db needs a file name");
  try {
    if (path != ":memory:") path_ = std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    try {
      Open(access);
    } catch (const SQLite::Exception& error) {
      // On a full disk there is no room for the log's index, and captures must still be listed and deleted.
      constexpr uintmax_t kLogIndexBytes = 131'072;
      const bool may_be_full = error.getErrorCode() == SQLITE_IOERR || error.getErrorCode() == SQLITE_FULL;
      if (access == Access::kCreate || !may_be_full || !SpendReserve(path_, kLogIndexBytes)) throw;
      Open(access);
    }
  } catch (const SQLite::Exception& error) {
    throw InputError(fmt::format("{}: cannot {} the results database: {}", path.string(),
                                 IsForReading(access) ? "read" : "write", error.what()));
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(fmt::format("{}: cannot open the results database: {}", path.string(), error.code().message()));
  }
}

Database::~Database() = default;

bool Database::in_transaction() const { return sqlite3_get_autocommit(sql_->getHandle()) == 0; }

void Database::Open(Access access) {
  std::string name = path_.empty() ? ":memory:" : path_;
  if (!path_.empty()) {
    const bool exists = std::filesystem::exists(path_);
    if (!exists && access != Access::kCreate)
      throw InputError(name + ": there is no results database here; name one with --db");
    if (exists && !std::filesystem::is_regular_file(path_))
      throw InputError(name + ": the results database must be a file");
    if (!std::filesystem::is_directory(path_.parent_path())) {
      throw InputError(fmt::format("{}: cannot write the results database: there is no folder {}", name,
                                   path_.parent_path().string()));
    }
    if (IsForReading(access) && IsOnReadOnlyMedium(path_)) name = ImmutableUri(path_);
  }
  sql_ = std::make_unique<SQLite::Database>(name, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE | SQLite::OPEN_URI,
                                            kBusyTimeoutMs);
  const size_t version = CheckedVersion(*this);
  const bool is_current = version == MigrationFiles().size();
  // The file can then give back the space of a deleted capture without needing more.
  if (version == 0 && !IsForReading(access)) sql_->tryExec("PRAGMA auto_vacuum = INCREMENTAL");
  sql_->exec("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL");
  if (IsForReading(access) && is_current) return;
  if (access == Access::kReadUnchanged) {
    auto copy = std::make_unique<SQLite::Database>("", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    SQLite::Backup(*copy, *sql_).executeStep();
    sql_ = std::move(copy);
    return Migrate(*this);
  }
  UseWriteAheadLog(*this);
  // With nothing to migrate this still writes the header, which proves that plays can be stored.
  if (access == Access::kCreate || !is_current) Migrate(*this);
}

}  // namespace tactus
