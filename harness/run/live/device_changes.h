#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// What an experiment will do to its devices, worked out before anything is played or stored.

namespace tactus {

// Throws InputError if it would make a device write its flash without --allow-flash-writes.
void CheckFlashWritesAllowed(const Setup& setup, std::span<const DeviceInfo> devices);

// Adds the number of flash writes, and the values of the devices' own that are set aside, to the plan's notes.
void NoteDeviceChanges(const Setup& setup, std::span<const DeviceInfo> devices, Plan& plan);

}  // namespace tactus
