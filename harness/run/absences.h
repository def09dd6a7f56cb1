#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/device/device_info.h"
#include "harness/store/experiments.h"

namespace tactus {

// A device that an experiment had to go on without, as when a board did not come back after a power cut.
struct Absence {
  std::string device;
  int first_play = 1;
  std::optional<int> last_play = {};  // none while it is still away
};

void to_json(Json& json, const Absence& absence);

// When an experiment starts or resumes: stores, and warns of, the devices that it expects and does not have.
void RecordAbsences(Database& database, ExperimentId id, std::span<const std::string> expected,
                    std::span<const DeviceInfo> present);
std::vector<Absence> LoadAbsences(Database& database, ExperimentId id);

// For a report.
std::string Describe(const Absence& absence);

// The devices that an experiment should have: those it began with, or until it begins those it was queued for.
std::vector<std::string> ExpectedDevices(Database& database, ExperimentId id, std::span<const DeviceInfo> begun_with);
// For a queued experiment. Each device is named by its id or by its port.
void ExpectDevices(Database& database, ExperimentId id, const std::vector<std::string>& devices);

}  // namespace tactus
