#include "harness/fleet/configure.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/device/journal.h"
#include "harness/fleet/device_lights.h"
#include "harness/fleet/flash/board_checks.h"
#include "harness/fleet/flash/board_session.h"
#include "harness/fleet/flash/config_loss.h"
#include "harness/rig/check_options.h"
#include "harness/rig/upkeep/consoles.h"

namespace tactus {
namespace {

constexpr double kRebootPatienceS = 30;

// Unlike BoardSession::Reboot, this does not insist that the port goes away: a serial adapter's or a pty stays.
void RebootAndReconnect(std::unique_ptr<Connection> connection, BoardSession& session) {
  constexpr double kTimeToLeaveS = 1;
  connection->link().Send("reboot");
  SleepSeconds(kTimeToLeaveS);
  connection.reset();
  std::string trouble;
  if (PollBoardUntil(kRebootPatienceS, [&] { return (trouble = session.TryToReconnect()).empty(); })) return;
  throw DeviceError(fmt::format("it took the config, but did not come back in {:g} s: {}", kRebootPatienceS, trouble));
}

std::string ConfigWithExtraKeys(const std::string& config, const std::string& extra_keys) {
  constexpr size_t kLongestUploadBytes = 767 - std::string_view("device upload ").size();
  Json members = Json::parse(ConfigForAnyFirmware(config));
  const Json extra = Json::parse(extra_keys);
  for (const auto& [key, value] : extra.items()) {
    if (value.is_primitive()) members.emplace(key, Json(value));
  }
  std::string line = DumpJson(members);
  if (line.size() > kLongestUploadBytes) {
    throw InputError(
        fmt::format("the config has {} bytes on one line, and a device reads at most {}; leave out some keys",
                    line.size(), kLongestUploadBytes));
  }
  return line;
}

// `reboot` gives the client of the device once it is back.
void ConfigureOne(DeviceClient& client, const std::function<DeviceClient&()>& reboot, const Piece& piece,
                  ConfiguredDevice& device) {
  device.old_config = ReadDeviceConfig(client);
  const std::string config = ConfigReplacing(piece, device.old_config);
  // First, since it refuses a firmware that has no palettes.
  if (!piece.palette.empty()) SendLights(client, {{"palette", "custom"}}, "");
  if (piece.map) UploadPixelMap(client, *piece.map);
  // Extra keys that a device ignores could make the line too long.
  UploadDeviceConfig(
      client, client.info().capabilities.fills_in_config ? config : ConfigWithExtraKeys(config, piece.extra_keys));
  DeviceClient& rebooted = reboot();
  device.config = ReadDeviceConfig(rebooted);
  if (const std::vector<std::string> lost = LostFromConfig(config, device.config); !lost.empty()) {
    throw DeviceError("its firmware did not keep all of the config: " + Join(lost, "; "));
  }
  if (const Json wanted = Json::parse(config); wanted.contains("ledMapId")) {
    const std::optional<fw::PixelMap> map = ReadDevicePiece(rebooted).map;
    if (!map || map->leds == 0) throw DeviceError("it does not have the map that ledMapId names; give that with --map");
  }
  Json unknown = Json::object();
  const Json extra = Json::parse(piece.extra_keys);
  const Json kept = Json::parse(device.config);
  for (const auto& [key, value] : extra.items()) {
    if (!kept.contains(key) && !LostFromConfig(DumpJson({{key, value}}), device.config).empty()) unknown[key] = value;
  }
  for (const std::string& warning : UnknownKeyWarnings({.extra_keys = DumpJson(unknown)}, device.id))
    LogWarning(warning);
}

}  // namespace

std::vector<ConfiguredDevice> ConfigureDevices(const Piece& piece, const RigOptions& options, bool all,
                                               RigMemory& memory, const std::stop_token& stop) {
  CheckRigOptions(options);
  std::vector<ConfiguredDevice> devices;
  if (IsVirtual(options)) {
    for (const OpenConsole& console : OpenConsoles(options, memory, stop)) {
      const auto reboot = [&]() -> DeviceClient& {
        console.client->Command("reboot");
        return *console.client;
      };
      ConfigureOne(*console.client, reboot, piece,
                   devices.emplace_back(ConfiguredDevice{console.info.id, console.info.port}));
    }
    return devices;
  }
  const std::vector<PortInfo> ports = ResolvePorts(options.ports);
  // A hat's config on a tube would light the wrong pin.
  if (ports.size() > 1 && !all && std::ranges::count(options.ports, "auto") > 0) {
    throw InputError(fmt::format("{} are plugged in; name one with --ports, or give each this config with --all",
                                 Count(ports.size(), "device")));
  }
  for (ConnectionAttempt& attempt : TryToConnect(ports, stop)) {
    if (stop.stop_requested()) throw Interrupted();
    ConfiguredDevice& device = devices.emplace_back(ConfiguredDevice{"", attempt.port.path});
    device.error = attempt.error;
    if (!attempt.connection) continue;
    device.id = attempt.connection->info().id;
    BoardSession after_reboot(attempt.port, nullptr, SystemRoot(), kRebootPatienceS);
    const auto reboot = [&]() -> DeviceClient& {
      RebootAndReconnect(std::move(attempt.connection), after_reboot);
      return after_reboot.connection().client();
    };
    try {
      // Blinky saves its settings with a config, so it must not hold those of a run that crashed.
      RestoreFromJournal(memory, attempt.connection->client());
      ConfigureOne(attempt.connection->client(), reboot, piece, device);
    } catch (const DeviceError& error) {
      device.error = fmt::format("{}: {}", device.port, error.what());
    }
  }
  return devices;
}

}  // namespace tactus
