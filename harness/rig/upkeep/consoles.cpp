#include "harness/rig/upkeep/consoles.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/device/connection.h"
#include "harness/device/device_error.h"
#include "harness/device/journal.h"
#include "harness/device/link/virtual_port.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "harness/rig/check_options.h"
#include "harness/rig/virtual/virtual_fleet.h"
#include "harness/simulation/paced_link.h"

namespace tactus {
namespace {

std::vector<OpenConsole> OpenSimulatedConsoles(const RigOptions& options) {
  for (const std::string& port : options.ports) {
    if (!IsSimulatedPort(port)) throw InputError(fmt::format("{} runs only in experiments; here, use sim:N", port));
  }
  const std::vector<DeviceInfo> devices = VirtualFleet(options).devices();
  const RoomKind room = FindRoom(options.room, options.noise, options.noise_level_db);
  const std::vector<Placement> placements = PlaceDevices(room, options.seed, devices.size(), options.sim_faults);
  const auto music = std::make_shared<const Audio>(LoadAudio(BuiltInTrack("full-mix"), fw::kSampleRateHz));
  std::vector<OpenConsole> consoles;
  for (size_t index = 0; index < devices.size(); ++index) {
    const auto link = std::make_shared<PacedLink>(devices[index].id, music, room, placements[index], options.seed);
    consoles.push_back({devices[index], "", link, std::make_shared<DeviceClient>(*link, devices[index])});
  }
  return consoles;
}

OpenConsole OpenSerialConsole(ConnectionAttempt& attempt, RigMemory& memory) {
  OpenConsole console;
  console.info.port = attempt.port.path;
  try {
    if (attempt.failure) std::rethrow_exception(attempt.failure);
    const std::shared_ptr<Connection> connection = std::move(attempt.connection);
    RestoreFromJournal(memory, connection->client());
    console = {connection->info(), "", {connection, &connection->link()}, {connection, &connection->client()}};
  } catch (const DeviceError& error) {
    console.error = attempt.failure ? attempt.error : fmt::format("{}: {}", attempt.port.path, error.what());
  }
  return console;
}

}  // namespace

std::vector<OpenConsole> OpenConsoles(const RigOptions& options, RigMemory& memory, const std::stop_token& stop) {
  CheckRigOptions(options);
  if (IsVirtual(options)) return OpenSimulatedConsoles(options);
  std::vector<OpenConsole> consoles;
  for (ConnectionAttempt& attempt : TryToConnect(ResolvePorts(options.ports), stop)) {
    consoles.push_back(OpenSerialConsole(attempt, memory));
  }
  return consoles;
}

}  // namespace tactus
