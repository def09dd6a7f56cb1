#include "harness/library/catalogue/file_stamp.h"

#include <sys/stat.h>

#include <ctime>

namespace tactus {
namespace {

int64_t NanosecondsOf(const timespec& time) { return time.tv_sec * 1000000000 + time.tv_nsec; }

}  // namespace

std::optional<FileStatus> StatusOfFile(const std::string& path) {
  constexpr int64_t kKernelTickNs = 12000000;
  constexpr int64_t kFatTickNs = 2000000000;
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME, &now);
  // The change time cannot be set back, as taggers and copiers set back the other.
  const int64_t changed_ns = NanosecondsOf(status.st_ctim), age_ns = NanosecondsOf(now) - changed_ns;
  const bool is_fresh =
      age_ns >= 0 && age_ns < (status.st_mtim.tv_nsec + status.st_ctim.tv_nsec == 0 ? kFatTickNs : kKernelTickNs);
  uint64_t stamp = 0;
  for (const int64_t part : {is_fresh ? NanosecondsOf(now) : 0, changed_ns, NanosecondsOf(status.st_mtim),
                             static_cast<int64_t>(status.st_size)}) {
    stamp = (stamp ^ static_cast<uint64_t>(part)) * 0x9E3779B97F4A7C15;
    stamp ^= stamp >> 29;
  }
  return FileStatus{static_cast<FileStamp>(stamp), S_ISDIR(status.st_mode), static_cast<uint64_t>(status.st_size),
                    NanosecondsOf(status.st_mtim)};
}

}  // namespace tactus
