#include "harness/service/restore.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "harness/base/errors.h"
#include "harness/base/file_descriptor.h"
#include "harness/base/text.h"
#include "harness/device/link/processes.h"
#include "harness/service/backup.h"
#include "harness/service/daemon_file.h"
#include "harness/store/experiments.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

namespace fs = std::filesystem;

fs::path WithSuffix(const fs::path& path, std::string_view suffix) { return fs::path(path) += suffix; }

// The copy beside the database that is checked, and then takes its place.
class RestoredCopy {
 public:
  explicit RestoredCopy(const fs::path& database) : path_(WithSuffix(database, fmt::format(".{}.tmp", ::getpid()))) {}
  RestoredCopy(const RestoredCopy&) = delete;
  RestoredCopy& operator=(const RestoredCopy&) = delete;
  ~RestoredCopy() {
    for (const char* suffix : {"", "-wal", "-shm", "-lock"}) ::unlink(WithSuffix(path_, suffix).c_str());
  }

  const fs::path& path() const { return path_; }

  // A database that was copied by hand, or kept by an earlier restore, may have its latest plays in a log.
  void CopyFrom(const fs::path& backup) const {
    for (const char* suffix : {"", "-wal"}) {
      if (!fs::exists(WithSuffix(backup, suffix))) continue;
      fs::copy_file(WithSuffix(backup, suffix), WithSuffix(path_, suffix));
      fs::permissions(WithSuffix(path_, suffix), fs::perms::owner_read | fs::perms::owner_write);
    }
  }

  // Also brings it up to this release's format. Returns how many experiments it holds.
  int Check(const fs::path& backup) const {
    try {
      {
        SQLite::Database raw(path_, SQLite::OPEN_READWRITE);
        const std::string verdict = raw.execAndGet("PRAGMA integrity_check(1)").getString();
        if (verdict != "ok") throw std::runtime_error("it is damaged: " + verdict);
        if (!raw.tableExists("experiments")) throw std::runtime_error("it is not a results database of Tactus");
      }
      Database copy(path_, Database::Access::kCreate);
      return copy.sql().execAndGet("SELECT count(*) FROM experiments").getInt();
    } catch (const std::exception& error) {
      std::string_view cause = error.what();
      if (cause.starts_with(path_.string())) cause.remove_prefix(path_.string().size() + 2);
      throw InputError(fmt::format("{}: cannot be restored: {}. Nothing was changed.", backup.string(), cause));
    }
  }

 private:
  fs::path path_;
};

// SQLite holds a lock on the file for as long as a connection is open.
FileDescriptor ShutOthersOut(const fs::path& database) {
  FileDescriptor file(::open(database.c_str(), O_RDWR | O_CLOEXEC));
  if (!file.is_open() && errno == ENOENT) return file;
  if (!file.is_open())
    throw InputError(fmt::format("{}: {}. Try it with sudo.", database.string(), std::strerror(errno)));
  struct flock whole{};
  whole.l_type = F_WRLCK;
  if (::fcntl(file.get(), F_OFD_SETLK, &whole) == 0) return file;
  const std::vector<std::string> holders = FindHolders(database);
  throw InputError(fmt::format("{}: in use by {}; stop it first", database.string(),
                               holders.empty() ? "another program" : Join(holders, " and ")));
}

// A folder with the set-group-id bit is shared with a service, as /var/lib/tactus is. There the folder says who needs
// the file, for the old database may be one that was put in place with the wrong owner.
void SetOwnerAndMode(const fs::path& copy, const fs::path& database) {
  constexpr mode_t kReadAndWrite = 0666;
  struct stat folder{};
  struct stat model{};
  ::stat(database.parent_path().c_str(), &folder);
  if ((folder.st_mode & S_ISGID) != 0 || ::stat(database.c_str(), &model) != 0) {
    model = folder;
    model.st_mode &= ~S_IWOTH;
  }
  const bool group_may_write = (model.st_mode & S_IWGRP) != 0;
  const bool is_given = ::chown(copy.c_str(), model.st_uid, model.st_gid) == 0 || model.st_uid == ::geteuid() ||
                        (group_may_write && ::chown(copy.c_str(), static_cast<uid_t>(-1), model.st_gid) == 0);
  if (is_given && ::chmod(copy.c_str(), (model.st_mode & kReadAndWrite) | S_IRUSR | S_IWUSR) == 0) return;
  throw InputError(fmt::format("{}: cannot give the copy to the database's owner: {}. Try it with sudo.",
                               database.string(), std::strerror(errno)));
}

// As it is, log and all: it may be too damaged to open.
fs::path KeepOldDatabase(const fs::path& database) {
  fs::path kept = WithSuffix(database, ".before-restore");
  for (int number = 2; fs::exists(kept); ++number)
    kept = WithSuffix(database, fmt::format(".before-restore-{}", number));
  std::error_code has_no_links;
  fs::create_hard_link(database, kept, has_no_links);
  if (has_no_links) fs::copy_file(database, kept);
  FlushToDisk(kept);
  if (fs::exists(WithSuffix(database, "-wal"))) fs::rename(WithSuffix(database, "-wal"), WithSuffix(kept, "-wal"));
  return kept;
}

Restored Replace(const fs::path& backup, const fs::path& database) {
  if (!fs::is_regular_file(backup)) throw InputError(backup.string() + ": there is no such file");
  if (backup == database) throw InputError(backup.string() + ": this is the database itself, not a backup of it");
  if (!fs::is_directory(database.parent_path())) throw InputError(database.string() + ": there is no such folder");
  if (ReadDaemonFile(database)) {
    throw InputError(database.string() + ": the daemon is using it. Stop it first: sudo systemctl stop tactus");
  }
  const RestoredCopy candidate(database);
  candidate.CopyFrom(backup);
  Restored restored{database, {}, candidate.Check(backup)};
  SetOwnerAndMode(candidate.path(), database);
  FlushToDisk(candidate.path());

  const FileDescriptor old = ShutOthersOut(database);
  if (old.is_open()) restored.kept = KeepOldDatabase(database);
  // A log left beside the new database would be replayed into it, and the rest may have the wrong owner too.
  for (const char* suffix : {"-wal", "-shm", "-lock"}) fs::remove(WithSuffix(database, suffix));
  FlushToDisk(database.parent_path());
  fs::rename(candidate.path(), database);
  FlushToDisk(database.parent_path());
  return restored;
}

}  // namespace

Restored RestoreDatabase(const fs::path& backup, const fs::path& database) {
  try {
    return Replace(fs::weakly_canonical(fs::absolute(backup)), fs::weakly_canonical(fs::absolute(database)));
  } catch (const fs::filesystem_error& error) {
    const bool is_forbidden = error.code() == std::errc::permission_denied;
    throw InputError(fmt::format("cannot restore {} to {}: {}.{}", backup.string(), database.string(),
                                 error.code().message(), is_forbidden ? " Try it with sudo." : ""));
  }
}

}  // namespace tactus
