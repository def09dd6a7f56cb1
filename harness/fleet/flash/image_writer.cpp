#include "harness/fleet/flash/image_writer.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/fleet/flash/drive.h"

namespace tactus {
namespace {

// Blinky's bootloader 0.8.0-7 loses a block in about 43 % of writes. Six in a row leave fewer than one board in 100.
constexpr int kMostImageWrites = 6;
// It gives a stalled write up after 8 s, and resets.
constexpr double kStalledWriteSeconds = 12;

BootloaderDrive AwaitDrive(const std::string& usb_serial, const FlashOptions& options) {
  constexpr double kAutomountSeconds = 3;
  std::optional<BootloaderDrive> drive;
  const auto look = [&] { return (drive = FindDrive(usb_serial, options.system_root)).has_value(); };
  if (PollBoardUntil(options.patience_s, look)) {
    PollBoardUntil(kAutomountSeconds, [&] { return look() && drive->mount; });
    // On a busy computer udev takes longer than that to set the block device's permissions.
    PollBoardUntil(options.patience_s,
                   [&] { return look() && (drive->mount || ::access(drive->device.c_str(), W_OK) == 0); });
  }
  if (!drive) throw DeviceError("its UF2 drive did not appear; press its reset button twice and try again");
  return *drive;
}

void CheckBootloader(const BootloaderInfo& info, const std::string& usb_serial) {
  constexpr std::string_view kWayBack = "Nothing was written: press its reset button, or switch it off and on";
  if (info.version == "0.8.0-4" || info.version.starts_with("0.8.0-4-")) {
    throw DeviceError(fmt::format("its bootloader, {}, cannot write an application over USB, and needs updating. {}",
                                  info.version, kWayBack));
  }
  if (info.soft_device.empty()) {
    LogWarning(usb_serial + ": its bootloader does not name its SoftDevice; taking it for S140 7");
  } else if (!info.soft_device.starts_with("S140 ") || info.soft_device.find(" 7.") == std::string::npos) {
    // Any other starts its application at another address.
    throw DeviceError(
        fmt::format("its SoftDevice is '{}', and the image needs S140 7. {}", info.soft_device, kWayBack));
  }
}

// Waits for what a write leads to. False when that is the bootloader, still or again.
bool AwaitFirmware(BoardSession& session, const std::optional<PortInfo>& written_at, double patience_s) {
  const double stalled_s = HostSeconds() + std::min(kStalledWriteSeconds, patience_s);
  bool has_left = false;
  std::string trouble;
  const bool settled = PollBoardUntil(patience_s, [&] {
    const std::optional<PortInfo> port = session.FindPort();
    has_left = has_left || !port || (written_at && port->path != written_at->path);
    if (port && port->in_bootloader) return has_left || HostSeconds() >= stalled_s;
    return (trouble = session.TryToReconnect()).empty();
  });
  if (!settled) throw DeviceError(fmt::format("it did not come back in {:g} s: {}", patience_s, trouble));
  return session.is_connected();
}

// An image without a build id is not ours, and then the board must not be running ours.
bool RunsImage(const DeviceInfo& info, const Uf2Image& image) {
  return image.build.empty() ? !info.capabilities.reports_image_id : info.build == image.build;
}

}  // namespace

void WriteImage(const Uf2Image& image, const FlashOptions& options, BoardSession& session, FlashedBoard& board) {
  const std::string& id = board.port.usb_serial;
  for (;;) {
    if (session.is_connected()) session.Leave("bootloader");
    const BootloaderDrive drive = AwaitDrive(id, options);
    if (board.writes == 0) {
      const BootloaderInfo info = ReadBootloaderInfo(drive);
      board.bootloader = info.version;
      CheckBootloader(info, id);
    }
    const std::optional<PortInfo> written_at = session.FindPort();
    WriteToDrive(drive, image.file);
    ++board.writes;
    std::string trouble = "it is in its bootloader, so the write stalled or the image fails to start";
    if (AwaitFirmware(session, written_at, options.patience_s)) {
      const DeviceInfo& info = session.connection().info();
      if (RunsImage(info, image)) return;
      trouble = fmt::format("it runs {} build {}, which is not the image", info.dialect, Printable(info.build));
    }
    if (board.writes == kMostImageWrites) throw DeviceError(fmt::format("after {} writes {}", board.writes, trouble));
    LogWarning(fmt::format("{}: {}; writing again", id, trouble));
  }
}

}  // namespace tactus
