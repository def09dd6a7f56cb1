#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// What each device holds in every play, apart from the values under test. That is its defaults, except that a setting
// is left as it was found when --as-found asks for it, when nobody knows its default, or when changing it would write
// the device's flash without --allow-flash-writes or leave a rounded value there.

namespace tactus {

// Notes in the common table which values are left as found. Those of the first device become the table's defaults.
// Throws InputError for one that is no number.
void AdoptFoundValues(const ExperimentSpec& spec, std::span<const DeviceInfo> devices, SettingsTable& common);
// Throws InputError if the devices of a resumed experiment no longer hold what they were found with.
void CheckStillAsFound(const Setup& setup, std::span<const DeviceInfo> devices);

// Its changes from its own defaults. A setting that the experiment names starts from the same value on every device.
Candidate BaselineOf(const Setup& setup, const DeviceInfo& device);

// For the plan and the report. They need only the stored setup.
std::vector<std::string> AsFoundNotes(const Setup& setup);

// Whether the spec tries more than one value of this setting.
bool IsVaried(const ExperimentSpec& spec, const SettingInfo& setting);
// The same, but for the settings that a tune picks for itself.
bool IsVariedByName(const ExperimentSpec& spec, const SettingInfo& setting);

}  // namespace tactus
