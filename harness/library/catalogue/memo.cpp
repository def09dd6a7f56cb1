#include "harness/library/catalogue/memo.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include <charconv>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <unordered_map>

#include "harness/base/hash.h"
#include "harness/base/host_clock.h"

namespace tactus {
namespace {

// Raise it when a topic's fields change, or what a reader makes of a file.
constexpr int kMemoFormat = 1;
constexpr size_t kMostUnwrittenRows = 4000;
constexpr double kLongestUnwrittenS = 3;

// systemd names the second for a service.
std::filesystem::path MemoFolder() {
  for (const auto& [variable, below] : {std::pair("TACTUS_CACHE", ""), std::pair("CACHE_DIRECTORY", ""),
                                        std::pair("XDG_CACHE_HOME", "tactus"), std::pair("HOME", ".cache/tactus")}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return std::filesystem::path(value) / below / "catalogue";
  }
  return {};
}

void RemoveDisusedMemos(const std::filesystem::path& folder) {
  const auto long_ago = std::filesystem::file_time_type::clock::now() - std::chrono::days(180);
  std::error_code error, ignored;
  for (std::filesystem::directory_iterator it(folder, error), end; !error && it != end; it.increment(error)) {
    if (it->path().filename().string().starts_with("library-") && it->last_write_time(ignored) < long_ago)
      std::filesystem::remove(it->path(), ignored);
  }
}

}  // namespace

struct MemoRow {
  FileStamp stamp = 0;
  std::string value = {};
};

class MemoFile {
 public:
  explicit MemoFile(const std::string& path)
      : database_(path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE, kPatienceMs) {
    database_.exec(
        "PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;"
        "CREATE TABLE IF NOT EXISTS facts (key BLOB PRIMARY KEY, stamp INTEGER, value BLOB) WITHOUT ROWID");
    select_.emplace(database_, "SELECT stamp, value FROM facts WHERE key = ?");
  }

  std::optional<MemoRow> Read(const std::string& key) {
    select_->bindNoCopy(1, static_cast<const void*>(key.data()), static_cast<int>(key.size()));
    std::optional<MemoRow> row;
    if (select_->executeStep()) row = MemoRow{select_->getColumn(0).getInt64(), select_->getColumn(1).getString()};
    select_->reset();
    return row;
  }

  void Write(const std::unordered_map<std::string, MemoRow>& rows) {
    SQLite::Transaction transaction(database_);
    SQLite::Statement insert(database_, "INSERT OR REPLACE INTO facts VALUES (?, ?, ?)");
    for (const auto& [key, row] : rows) {
      insert.bindNoCopy(1, static_cast<const void*>(key.data()), static_cast<int>(key.size()));
      insert.bind(2, row.stamp);
      insert.bindNoCopy(3, static_cast<const void*>(row.value.data()), static_cast<int>(row.value.size()));
      insert.exec();
      insert.reset();
    }
    transaction.commit();
  }

 private:
  static constexpr int kPatienceMs = 2000;

  SQLite::Database database_;
  std::optional<SQLite::Statement> select_;
};

struct Memo::State {
  // A damaged file is removed, and the next process makes another.
  void GoOnInMemory(const SQLite::Exception& failure) {
    file.emplace(":memory:");
    if (failure.getErrorCode() != SQLITE_CORRUPT && failure.getErrorCode() != SQLITE_NOTADB) return;
    std::error_code ignored;
    for (const char* suffix : {"", "-wal", "-shm"}) std::filesystem::remove(path + suffix, ignored);
  }

  void Write() {
    written_at_s = HostSeconds();
    if (unwritten.empty()) return;
    try {
      file->Write(unwritten);
    } catch (const SQLite::Exception& failure) {
      if (failure.getErrorCode() == SQLITE_BUSY) return;
      GoOnInMemory(failure);
      file->Write(unwritten);
    }
    unwritten.clear();
  }

  std::mutex mutex;
  std::string path = ":memory:";
  std::optional<MemoFile> file;
  std::unordered_map<std::string, MemoRow> unwritten, passing;
  double written_at_s = HostSeconds();
};

Memo::Memo(const std::filesystem::path& library) : state_(std::make_unique<State>()) {
  constexpr size_t kNameDigits = 16;
  std::error_code error;
  if (const std::filesystem::path folder = MemoFolder(); !folder.empty() && std::filesystem::exists(library, error)) {
    const std::string name = HashBytes(std::filesystem::canonical(library, error).string()).substr(0, kNameDigits);
    state_->path = folder / fmt::format("library-{}-{}.sqlite", kMemoFormat, name);
    std::filesystem::create_directories(folder, error);
    std::filesystem::last_write_time(state_->path, std::filesystem::file_time_type::clock::now(), error);
    if (error) RemoveDisusedMemos(folder);
  }
  try {
    state_->file.emplace(state_->path);
  } catch (const SQLite::Exception& failure) {
    state_->GoOnInMemory(failure);
  }
}

Memo::~Memo() {
  try {
    Flush();
  } catch (const std::exception&) {
    // Nothing is lost but time.
  }
}

std::optional<Memo::Fields> Memo::Recall(Topic topic, std::string_view key, FileStamp stamp) {
  const std::string whole_key = static_cast<char>(topic) + std::string(key);
  std::optional<MemoRow> row;
  {
    const std::scoped_lock lock(state_->mutex);
    for (const auto* rows : {&state_->unwritten, &state_->passing}) {
      const auto found = rows->find(whole_key);
      if (found != rows->end() && found->second.stamp == stamp) row = found->second;
    }
    try {
      if (!row) row = state_->file->Read(whole_key);
    } catch (const SQLite::Exception& failure) {
      state_->GoOnInMemory(failure);
    }
  }
  if (!row || row->stamp != stamp) return std::nullopt;
  Fields fields;
  for (size_t at = 0, end = 0; (end = row->value.find('\0', at)) != std::string::npos; at = end + 1)
    fields.emplace_back(row->value, at, end - at);
  return fields;
}

void Memo::Remember(Topic topic, std::string_view key, FileStamp stamp, const Fields& fields, bool lasting) {
  MemoRow row{stamp};
  for (const std::string& field : fields) row.value.append(field, 0, field.find('\0')).push_back('\0');
  const std::scoped_lock lock(state_->mutex);
  (lasting ? state_->unwritten : state_->passing)[static_cast<char>(topic) + std::string(key)] = std::move(row);
  if (state_->unwritten.size() == kMostUnwrittenRows || HostSeconds() > state_->written_at_s + kLongestUnwrittenS)
    state_->Write();
}

void Memo::Flush() {
  const std::scoped_lock lock(state_->mutex);
  state_->Write();
}

std::string NumberField(double number) { return fmt::format("{}", number); }

double FieldNumber(std::string_view field) {
  double number = 0;
  std::from_chars(field.data(), field.data() + field.size(), number);
  return number;
}

}  // namespace tactus
