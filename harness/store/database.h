#pragma once

#include <filesystem>
#include <memory>

namespace SQLite {
class Database;
}

namespace tactus {

// One connection to the results database, migrated to this release. Use one for each thread.
class Database {
 public:
  enum class Access {
    kCreate,         // makes the file if need be, and proves that it can be written
    kWrite,          // the file must exist
    kRead,           // the file must exist, and may be read-only
    kReadUnchanged,  // the same, and one from an earlier release is migrated in a nameless copy
  };

  // Throws InputError for a file that is missing, unwritable, not ours, or from a newer release; it is left untouched.
  Database(const std::filesystem::path& path, Access access);
  ~Database();

  // Absolute, with links resolved; empty for ":memory:".
  const std::filesystem::path& path() const { return path_; }
  SQLite::Database& sql() { return *sql_; }
  bool in_transaction() const;

 private:
  void Open(Access access);

  std::filesystem::path path_;
  std::unique_ptr<SQLite::Database> sql_;
};

}  // namespace tactus
