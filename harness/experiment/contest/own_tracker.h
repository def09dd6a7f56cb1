#pragma once

#include <optional>
#include <string>

#include "harness/experiment/contest/candidates.h"

// A setting that belongs to one tracker is judged within that tracker, and promoted without it.

namespace tactus {

// The configuration's choice of tracker alone, and all but that. The first is empty on the default tracker.
Configuration TrackerOf(const Configuration& configuration);
Configuration WithoutTracker(Configuration configuration);

// Whether the user chose the tracker, or put it under test, as opposed to its being selected for a setting.
bool NamesTracker(const Setup& setup);

bool ActsOnDefaultTracker(const SettingsTable& table, const SettingInfo& setting);

// For those of `settings` that devices on the default tracker would not feel: says so, and what they would feel.
std::optional<std::string> OtherTrackerNote(const SettingsTable& table, const SettingList& settings);

}  // namespace tactus
