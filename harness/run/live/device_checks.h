#pragma once

#include <span>

#include "harness/rig/rig.h"

// Whether a set of devices can take part in one experiment.

namespace tactus {

// The settings that every device has, with the ranges that all accept and the first device's defaults.
// Throws InputError for a mix of real and simulated devices.
SettingsTable CommonSettings(std::span<const DeviceInfo> devices);

// Throws InputError unless each of `present` is one of `original`, with the firmware it had then.
void CheckSameDevices(std::span<const DeviceInfo> original, std::span<const DeviceInfo> present);

}  // namespace tactus
