#pragma once

#include <memory>
#include <stop_token>
#include <vector>

#include "harness/run/runner.h"

namespace tactus {

// Opens the spec's rig, and reads its music.
std::unique_ptr<Runner> OpenLiveRunner(Database& database, Setup stored, const std::stop_token& stop);

// For a rig that is busy: the plan on these devices, were they to play in real time.
Plan PlanOnKnownDevices(const ExperimentSpec& spec, const std::vector<DeviceInfo>& devices,
                        const std::stop_token& stop);

}  // namespace tactus
