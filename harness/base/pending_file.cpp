#include "harness/base/pending_file.h"

#include <fcntl.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace tactus {
namespace {

void RequireOfSystem(bool has_worked) {
  if (!has_worked) throw std::system_error(errno, std::generic_category());
}

}  // namespace

PendingFile::PendingFile(const std::filesystem::path& path)
    : path_(std::filesystem::absolute(path)),
      file_(::open(path_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)) {
  if (file_.is_open()) return;
  partial_ = path_.string() + ".partial";
  file_ = FileDescriptor(::open(partial_.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC | O_NOFOLLOW, 0666));
  RequireOfSystem(file_.is_open());
}

PendingFile::~PendingFile() {
  if (!partial_.empty()) ::unlink(partial_.c_str());
}

void PendingFile::Append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
    RequireOfSystem(written >= 0 || errno == EINTR);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void PendingFile::Finish() {
  RequireOfSystem(::fsync(file_.get()) == 0);
  const auto link_as = [this](const std::filesystem::path& name) {
    const std::string nameless = "/proc/self/fd/" + std::to_string(file_.get());
    return ::linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  };
  if (partial_.empty() && !link_as(path_)) {
    // Only a rename can take the place of another file.
    partial_ = path_.string() + ".partial";
    ::unlink(partial_.c_str());
    RequireOfSystem(link_as(partial_));
  }
  if (!partial_.empty()) RequireOfSystem(::rename(partial_.c_str(), path_.c_str()) == 0);
  ::fsync(FileDescriptor(::open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC)).get());
}

}  // namespace tactus
