#pragma once

// To a fleet, a device's model is one more setting, whose value is the model's id. So it drifts, goes unsaved, is
// rolled out and is put back by the same rules as the rest. Failures throw DeviceError.

#include "harness/fleet/device_state.h"
#include "harness/fleet/fleet.h"

namespace tactus {

// With that setting in the table of each member that can take a model.
Fleet WithModelSetting(Fleet fleet);

// As DeviceClient::Apply. A model that the device does not hold is sent from the database.
void ApplyWithModel(Database& database, DeviceClient& client, Configuration values);

// Copies the state's models from the device to the database, so that they can be put back whatever becomes of its
// flash.
void KeepModelsOf(Database& database, DeviceClient& client, const DeviceState& state);

}  // namespace tactus
