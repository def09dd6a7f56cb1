#include "harness/base/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "harness/base/errors.h"
#include "harness/base/file_descriptor.h"

namespace tactus {
namespace {

InputError SystemError(const std::filesystem::path& path, std::string_view action, int code) {
  return InputError(fmt::format("{}: cannot {}: {}", path.string(), action, std::strerror(code)));
}

bool WriteAll(const FileDescriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace

std::string ReadFile(const std::filesystem::path& path, size_t max_bytes) {
  const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) throw SystemError(path, "read", errno);
  std::string bytes;
  std::array<char, 65536> chunk{};
  while (const ssize_t count = ::read(file.get(), chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) throw SystemError(path, "read", errno);
    if (count > 0) bytes.append(chunk.data(), count);
    if (bytes.size() > max_bytes) {
      throw InputError(fmt::format("{}: larger than the limit of {} bytes", path.string(), max_bytes));
    }
  }
  return bytes;
}

void WriteFileAtomically(const std::filesystem::path& path, std::string_view bytes, Durability durability) {
  struct stat existing{};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  // Renaming would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
  if (exists && !S_ISREG(existing.st_mode)) {
    const FileDescriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file.is_open() || !WriteAll(file, bytes)) throw SystemError(path, "write", errno);
    return;
  }
  const std::filesystem::path target = exists ? std::filesystem::canonical(path) : std::filesystem::absolute(path);
  // Not named after the target, whose name may be as long as a name can be.
  const std::string temporary = target.parent_path() / fmt::format(".tactus-{}.tmp", ::gettid());
  const bool syncs = exists || durability == Durability::kNow;
  const mode_t mode = exists ? existing.st_mode & 0777 : 0666;
  const FileDescriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, mode));
  if (!file.is_open() || !WriteAll(file, bytes) || (syncs && ::fsync(file.get()) != 0) ||
      ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int code = errno;
    ::unlink(temporary.c_str());
    throw SystemError(path, "write", code);
  }
  if (syncs) ::fsync(FileDescriptor(::open(target.parent_path().c_str(), O_RDONLY | O_CLOEXEC)).get());
}

void SyncFileSystem(const std::filesystem::path& folder) {
  ::syncfs(FileDescriptor(::open(folder.c_str(), O_RDONLY | O_CLOEXEC)).get());
}

}  // namespace tactus
