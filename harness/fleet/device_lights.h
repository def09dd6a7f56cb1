#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/device/device_client.h"
#include "harness/piece/piece.h"

// A device's piece and the settings of its lights. A device that fails throws DeviceError.

namespace tactus {

// With the map that its config names, if it has it. Throws InputError for a device without a config.
Piece ReadDevicePiece(DeviceClient& client);
// Before the config that names it.
void UploadPixelMap(DeviceClient& client, const fw::PixelMap& map);

struct LightSettingChange {
  std::string name;
  std::string from;
  std::string to;
};

// Puts these values in use and in flash, and leaves all else in both as it was. A `palette` that is not empty goes into
// the device config. Returns what changed in flash. Throws InputError, with nothing changed, if the firmware lacks any.
std::vector<LightSettingChange> SendLights(DeviceClient& client, const Configuration& values,
                                           const std::string& palette);

}  // namespace tactus
