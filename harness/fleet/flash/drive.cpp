#include "harness/fleet/flash/drive.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

#include "harness/base/file_descriptor.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"

namespace tactus {
namespace {

constexpr std::string_view kDriveInfoFile = "INFO_UF2.TXT";

// Empty when there is no such file.
std::string FirstLineOfSysfsFile(const std::filesystem::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return std::string(Trim(line));
}

// Only the nearest USB device counts: those above it are hubs.
bool DiskBelongsTo(const std::filesystem::path& disk, const std::string& usb_serial) {
  std::error_code gone;
  for (auto path = std::filesystem::canonical(disk, gone); path.has_relative_path(); path = path.parent_path()) {
    const std::string vendor = FirstLineOfSysfsFile(path / "idVendor");
    if (!vendor.empty()) return vendor == "2886" && FirstLineOfSysfsFile(path / "serial") == usb_serial;
  }
  return false;
}

// The kernel writes a space as \040.
std::string UnescapeMountPoint(std::string text) {
  for (size_t at = text.find('\\'); at != std::string::npos && at + 4 <= text.size(); at = text.find('\\', at + 1)) {
    text.replace(at, 4, 1, static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  }
  return text;
}

std::optional<std::filesystem::path> FindMountOfDisk(const std::string& name, const std::filesystem::path& root) {
  std::ifstream mounts(root / "proc/mounts");
  for (std::string line; std::getline(mounts, line);) {
    std::string source, target;
    std::istringstream(line) >> source >> target;
    if (source != "/dev/" + name) continue;
    std::filesystem::path mount = root / std::filesystem::path(UnescapeMountPoint(target)).relative_path();
    if (std::error_code hidden; std::filesystem::exists(mount / kDriveInfoFile, hidden)) return mount;
  }
  return std::nullopt;
}

std::string LineAfterLabel(const std::string& text, std::string_view label) {
  const size_t start = text.find(label);
  if (start == std::string::npos) return {};
  const std::string rest = text.substr(start + label.size(), 64);
  return Printable(Trim(rest.substr(0, rest.find_first_of("\r\n"))));
}

FileDescriptor OpenOnDrive(const BootloaderDrive& drive, std::string_view file, int flags) {
  const std::filesystem::path path = drive.mount ? *drive.mount / file : drive.device;
  FileDescriptor descriptor(::open(path.c_str(), flags | O_CLOEXEC, 0644));
  if (descriptor.is_open()) return descriptor;
  throw DeviceError(fmt::format("cannot open {}: {}{}", path.string(), std::strerror(errno),
                                drive.mount ? "" : ". Mount the drive, or install the udev rule in deploy/"));
}

}  // namespace

std::optional<BootloaderDrive> FindDrive(const std::string& usb_serial, const std::filesystem::path& root) {
  std::error_code error;
  for (std::filesystem::directory_iterator disk(root / "sys/block", error), end; disk != end; disk.increment(error)) {
    if (!DiskBelongsTo(*disk, usb_serial)) continue;
    const std::string name = disk->path().filename();
    return BootloaderDrive{root / "dev" / name, FindMountOfDisk(name, root)};
  }
  return std::nullopt;
}

BootloaderInfo ReadBootloaderInfo(const BootloaderDrive& drive) {
  // On the block device the file lies just past the allocation tables, some 260 kB in.
  std::string bytes(size_t{320} * 1024, '\0');
  const FileDescriptor info = OpenOnDrive(drive, kDriveInfoFile, O_RDONLY);
  bytes.resize(std::max<ssize_t>(::read(info.get(), bytes.data(), bytes.size()), 0));
  const std::string version = LineAfterLabel(bytes, "UF2 Bootloader ");
  return {version.substr(0, version.find(' ')), LineAfterLabel(bytes, "SoftDevice:")};
}

void WriteToDrive(const BootloaderDrive& drive, std::string_view uf2) {
  const FileDescriptor file = OpenOnDrive(drive, "TACTUS.UF2", O_WRONLY | (drive.mount ? O_CREAT | O_TRUNC : 0));
  while (!uf2.empty()) {
    const ssize_t written = ::write(file.get(), uf2.data(), uf2.size());
    if (written < 0 && errno == EINTR) continue;
    // The board restarts at the last block, and may be gone before it is acknowledged. What comes back is the test.
    if (written < 0 && (errno == EIO || errno == ENODEV)) return;
    if (written <= 0) throw DeviceError(fmt::format("cannot write to its drive: {}", std::strerror(errno)));
    uf2.remove_prefix(written);
  }
  ::fsync(file.get());
}

}  // namespace tactus
