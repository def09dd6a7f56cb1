#include "harness/store/reserve.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <string>

#include "harness/base/file_descriptor.h"

namespace tactus {
namespace {

// Twice what SQLite may hold in memory and not yet have logged.
constexpr off_t kLeastReserveBytes = 4'000'000;
constexpr off_t kMostReserveBytes = 64'000'000;

FileDescriptor OpenReserve(const std::filesystem::path& database, int flags) {
  return FileDescriptor(
      ::open((database.string() + "-reserve").c_str(), O_WRONLY | O_CLOEXEC | O_NOFOLLOW | flags, 0666));
}

}  // namespace

void KeepReserve(const std::filesystem::path& database) {
  struct stat log{};
  if (database.empty() || ::stat((database.string() + "-wal").c_str(), &log) != 0) return;
  const FileDescriptor reserve = OpenReserve(database, O_CREAT);
  // SQLite has given the log the database's mode, so whoever may write that may spend this.
  ::fchmod(reserve.get(), log.st_mode & 0666);
  [[maybe_unused]] const int as_root_only = ::fchown(reserve.get(), log.st_uid, log.st_gid);
  ::posix_fallocate(reserve.get(), 0, std::min(kLeastReserveBytes + log.st_size, kMostReserveBytes));
}

bool SpendReserve(const std::filesystem::path& database, uintmax_t bytes) {
  if (database.empty()) return false;
  const FileDescriptor reserve = OpenReserve(database, 0);
  struct stat state{};
  if (::fstat(reserve.get(), &state) != 0 || state.st_size == 0) return false;
  return ::ftruncate(reserve.get(), state.st_size - static_cast<off_t>(std::min<uintmax_t>(bytes, state.st_size))) == 0;
}

}  // namespace tactus
