#pragma once

#include <string>

#include "harness/device/device_client.h"
#include "harness/store/database.h"

// A device's settings in RAM and in flash, with its model as one of them. Failures throw DeviceError.

namespace tactus {

struct DeviceState {
  Configuration live;
  Configuration saved;  // as the next boot will have them; `live` stands in where the device cannot tell
};

// As a rollout's journal keeps it.
std::string StateToJournal(const DeviceState& state);
DeviceState StateFromJournal(const std::string& text);

DeviceState ReadDeviceState(DeviceClient& client);

// Saves what is in RAM, and checks that flash then holds `expected`.
void SaveAndVerify(DeviceClient& client, const Configuration& expected);

// Flash is written only if it differs. Settings that the device no longer has are passed over.
void RestoreDeviceState(Database& database, DeviceClient& client, const DeviceState& state);

}  // namespace tactus
