#pragma once

#include <span>
#include <string>

#include "harness/experiment/procedure.h"
#include "harness/store/database.h"

// What an experiment does to the models of a rig's devices.

namespace tactus {

// For --as-found: keeps the model that the devices are listening with, and returns its id, which is empty for their
// firmware's own. Throws InputError unless they agree.
std::string KeepFoundModel(Database& database, const Rig& rig);

// Throws InputError if the spec names a model, and one of these cannot take any.
void RequireModelLoading(const ExperimentSpec& spec, std::span<const DeviceInfo> devices);

// Says which devices have a model set aside, and what the spec's models cost their flash.
void NoteModelChanges(const ExperimentSpec& spec, std::span<const DeviceInfo> devices, Plan& plan);

}  // namespace tactus
