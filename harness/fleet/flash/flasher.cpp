#include "harness/fleet/flash/flasher.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/fleet/flash/board_checks.h"
#include "harness/fleet/flash/image_writer.h"

namespace tactus {
namespace {

std::vector<PortInfo> ChooseBoardsToFlash(const FlashOptions& options) {
  std::vector<PortInfo> ports = options.ports == std::vector<std::string>{"auto"}
                                    ? DiscoverPorts(options.system_root)
                                    : ResolvePorts(options.ports, options.system_root);
  if (ports.empty()) {
    throw InputError(
        "found no device to flash. Plug in a XIAO nRF52840 Sense with a data cable; if it still does not "
        "show, press its reset button twice");
  }
  for (const PortInfo& port : ports) {
    if (port.usb_serial.empty()) {
      throw InputError(fmt::format("{} is not a XIAO nRF52840 Sense on USB, so it has no drive to flash", port.path));
    }
    if (std::ranges::count(ports, port.usb_serial, &PortInfo::usb_serial) > 1) {
      throw InputError(fmt::format("two boards have the serial number {}; plug in one at a time", port.usb_serial));
    }
  }
  return ports;
}

// The connection is returned, so that no other program can take a board between the survey and its turn.
std::unique_ptr<Connection> SurveyBoard(FlashedBoard& board, const Uf2Image& image, const FlashOptions& options,
                                        const std::stop_token& stop) {
  if (board.port.in_bootloader) return nullptr;
  try {
    auto connection = std::make_unique<Connection>(board.port, stop,
                                                   std::min(options.patience_s, Connection::kDefaultPatienceSeconds));
    board.name = connection->info().name;
    board.old_dialect = connection->info().dialect;
    board.old_build = connection->info().build;
    board.old_config = ReadDeviceConfig(connection->client());
    board.configured = !board.old_config.empty();
    board.loses_bluetooth = !image.build.empty() && HasBluetooth(connection->client());
    board.forecast = ForecastConfig(board.old_config, image);
    board.lost = board.forecast.lost;
    return connection;
  } catch (const DeviceError& error) {
    throw DeviceError(fmt::format(
        "nothing was flashed, because of {}: {}. If its firmware is broken, press its reset button twice and try again",
        board.port.usb_serial, error.what()));
  }
}

// Says what the board would lose, and refuses it if that is part of its config.
void WeighLosses(FlashedBoard& board, bool force) {
  const std::string& id = board.port.usb_serial;
  if (board.loses_bluetooth) {
    LogWarning(id +
               " runs firmware with Bluetooth, and Tactus has none. From now on the piece can be controlled and "
               "updated only by its USB cable, so do not seal that in");
  }
  if (board.forecast.loses_current_limit) LogWarning(id + ": the image has no current limit (maxMilliamps)");
  if (board.lost.empty()) return;
  const std::string loss = "its device config would lose something: " + Join(board.lost, "; ");
  if (force) return LogWarning(fmt::format("{}: {}", id, loss));
  board.status = FlashStatus::kRefused;
  board.error = loss + ". Nothing was flashed; --force goes on regardless";
}

// Our firmware keeps its config through an update. Other firmware keeps it elsewhere, so there it is carried over.
void KeepConfig(BoardSession& session, FlashedBoard& board, bool force) {
  std::string config = ReadDeviceConfig(session.connection().client());
  const DeviceInfo& info = session.connection().info();
  const bool keeps_config = info.capabilities.keeps_config_through_update && info.dialect == board.old_dialect;
  if (!keeps_config && !board.forecast.refused && !LostFromConfig(board.old_config, config).empty()) {
    UploadDeviceConfig(session.connection().client(), ConfigForAnyFirmware(board.old_config));
    session.Reboot();
    config = ReadDeviceConfig(session.connection().client());
    board.config_carried_over = true;
  }
  board.configured = !config.empty();
  board.lost = LostFromConfig(board.old_config, config);
  // --force accepts what was announced, not surprises.
  if (board.lost.empty() || (force && (board.forecast.refused || board.lost == board.forecast.lost))) return;
  throw DeviceError("its device config was not kept: " + Join(board.lost, "; "));
}

}  // namespace

std::vector<FlashedBoard> FlashBoards(const Uf2Image& image, const FlashOptions& options, const std::stop_token& stop) {
  std::vector<FlashedBoard> boards;
  std::vector<std::unique_ptr<Connection>> connections;
  for (const PortInfo& port : ChooseBoardsToFlash(options)) {
    connections.push_back(SurveyBoard(boards.emplace_back(FlashedBoard{port}), image, options, stop));
    WeighLosses(boards.back(), options.force);
  }
  if (options.dry_run || std::ranges::count(boards, FlashStatus::kRefused, &FlashedBoard::status) != 0) return boards;
  if (std::ranges::any_of(boards, &FlashedBoard::loses_bluetooth) && !options.may_remove_bluetooth()) return boards;
  for (size_t i = 0; i < boards.size() && !stop.stop_requested(); ++i) {
    FlashedBoard& board = boards[i];
    LogInfo(fmt::format("Flashing {} ({} of {}{})", board.port.usb_serial, i + 1, boards.size(),
                        i == 0 ? ", the canary" : ""));
    try {
      BoardSession session(board.port, std::move(connections[i]), options.system_root, options.patience_s);
      WriteImage(image, options, session, board);
      KeepConfig(session, board, options.force);
      CheckMicrophone(session.connection(), options.patience_s);
      board.status = FlashStatus::kVerified;
    } catch (const std::runtime_error& error) {
      board.status = FlashStatus::kFailed;
      board.error = error.what();
      break;
    }
  }
  return boards;
}

}  // namespace tactus
