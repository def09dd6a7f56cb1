#pragma once

#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/rig/rig.h"
#include "harness/store/database.h"

// What the database remembers of devices, for when they cannot be asked.

namespace tactus {

// Those that the latest experiment on these ports found there; empty when there was none.
std::vector<DeviceInfo> KnownDevices(Database& database, const std::vector<std::string>& ports);

// {experiment play fault conditions} of the device's latest take, with its clock's drift; null when it has none.
Json LatestTakeJson(Database& database, const std::string& device_id);

}  // namespace tactus
