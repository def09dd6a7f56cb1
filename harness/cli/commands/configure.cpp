#include "harness/fleet/configure.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/rig/rig_flags.h"

namespace tactus {
namespace {

Json ConfigOrNull(const std::string& config) { return config.empty() ? Json() : Json::parse(config); }

std::string ConfiguredLine(const ConfiguredDevice& device) {
  const Json config = Json::parse(device.config);
  return Printable(fmt::format("{} on {} has rebooted as {} ({} x {} LEDs on pin {}{})", device.id, device.port,
                               config.value("deviceName", ""), config.value("ledWidth", 0),
                               config.value("ledHeight", 1), config.value("ledPin", 0),
                               config.contains("ledMapId") ? ", mapped" : "")) +
         "\n";
}

class ConfigureCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("CONFIG", &files_.device,
                         "A device config file, a known device such as hat, or just a map or a palette");
    arguments.Option("--map", "FILE", &files_.map, "Where its LEDs are: a map of Pixelblaze, WLED or xLights");
    arguments.Option("--palette", "FILE", &files_.palette, "A palette in WLED's format, which the device then uses");
    flags_.Declare(arguments);
    arguments.Flag("--all", &all_, "Give it to every device that is plugged in");
  }

  int Run(const std::stop_token& stop) override {
    const Piece piece = LoadPiece(files_);
    const std::vector<ConfiguredDevice> devices =
        ConfigureDevices(piece, flags_.rig, all_, flags_.OpenMemoryIfAny(), stop);
    Json entries = Json::array();
    for (const ConfiguredDevice& device : devices) {
      if (!device.error.empty()) LogError(device.error);
      if (!device.old_config.empty() && device.old_config != device.config) {
        LogInfo(Printable(fmt::format("The device config of {} was {}", device.id, device.old_config)));
      }
      entries.push_back({{"id", device.id},
                         {"port", device.port},
                         {"error", device.error.empty() ? Json() : Json(device.error)},
                         {"config", ConfigOrNull(device.config)},
                         {"old_config", ConfigOrNull(device.old_config)}});
      if (!flags_.json && device.error.empty()) Print(ConfiguredLine(device));
    }
    if (flags_.json) PrintJson({{"devices", entries}});
    return std::ranges::all_of(devices, &std::string::empty, &ConfiguredDevice::error) ? 0 : 1;
  }

 private:
  RigFlags flags_;
  PieceFiles files_;
  bool all_ = false;
};

const bool kHasConfigure =
    RegisterCommand<ConfigureCommand>({"configure",
                                       CommandGroup::kRig,
                                       "Check a device config, upload it and reboot the device",
                                       {"harness configure hat", "harness configure scarf.json --ports /dev/ttyACM0",
                                        "harness configure coat.json --map coat.xmodel --palette palette0.json"}});

}  // namespace
}  // namespace tactus
