#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/device/device_client.h"
#include "harness/fleet/results.h"
#include "harness/store/database.h"

namespace tactus {

struct FleetMember {
  DeviceInfo info;                       // only the port, when it did not answer
  std::shared_ptr<DeviceClient> client;  // null when it did not answer
  std::string error;
};

using Fleet = std::vector<FleetMember>;

// Connects to serial ports, "auto" or "sim:N", and puts back whatever a crashed experiment left changed.
Fleet OpenFleet(Database& database, const std::vector<std::string>& ports, const std::stop_token& stop);

// Each device's build, version, health, the promotions that it has, and what else is off its defaults.
FleetReport FleetStatus(Database& database, const Fleet& fleet);

// Told of the whole rollout each time that a device moves on a step.
using RolloutObserver = std::function<void(const RolloutReport&)>;

// Stands for every setting in RolloutOptions::keep.
inline constexpr const char* kAllSettings = "all";

struct RolloutOptions {
  std::optional<int> promotion;  // the latest by default
  std::string canary;            // a device's id or port; the first by default
  bool dry_run = false;
  // How long the canary must run soundly on the new values before it saves them.
  std::chrono::milliseconds trial_period{1000};
  // Where somebody gave a device another value than the promotion was measured with, that value is reset, unless its
  // setting belongs to one device. These two name the exceptions.
  std::vector<std::string> keep = {};
  std::vector<std::string> reset = {};
  RolloutObserver observer = {};
};

// Sets, saves and verifies a promoted set on one device at a time. A device that fails is put back, and those after it
// are not touched; the report is then not ok. Throws InputError, with nothing changed, when any device cannot
// take the set.
RolloutReport ApplyToFleet(Database& database, const Fleet& fleet, const RolloutOptions& options,
                           const std::stop_token& stop);

// Undoes the latest rollout that reached any of these devices. Throws InputError when there is none.
RolloutReport RollBackFleet(Database& database, const Fleet& fleet, bool dry_run = false,
                            const RolloutObserver& observer = {});

// The promotion that RollBackFleet would take back from devices with these ids.
std::optional<int64_t> PromotionToUndo(Database& database, const std::vector<std::string>& device_ids);

}  // namespace tactus
