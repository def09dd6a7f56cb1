#include "harness/experiment/contest/own_tracker.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.h"
#include "harness/experiment/baseline.h"

namespace tactus {

Configuration TrackerOf(const Configuration& configuration) {
  const auto tracker = configuration.find(kTrackerSetting);
  return tracker == configuration.end() ? Configuration() : Configuration{*tracker};
}

Configuration WithoutTracker(Configuration configuration) {
  configuration.erase(kTrackerSetting);
  return configuration;
}

bool NamesTracker(const Setup& setup) {
  const auto tracker = std::ranges::find(setup.settings, kTrackerSetting, &SettingInfo::name);
  return tracker != setup.settings.end() && (IsVariedByName(setup.spec, *tracker) ||
                                             ParseAssignments(setup.settings, setup.spec.set).contains(tracker->name));
}

bool ActsOnDefaultTracker(const SettingsTable& table, const SettingInfo& setting) {
  const auto tracker = std::ranges::find(table, kTrackerSetting, &SettingInfo::name);
  return tracker == table.end() || setting.trackers.empty() ||
         std::ranges::count(setting.trackers, tracker->default_value) > 0;
}

std::optional<std::string> OtherTrackerNote(const SettingsTable& table, const SettingList& settings) {
  SettingList unfelt = settings;
  std::erase_if(unfelt, [&](const SettingInfo* setting) { return ActsOnDefaultTracker(table, *setting); });
  if (unfelt.empty()) return std::nullopt;
  std::vector<std::string> owners;
  for (const SettingInfo* setting : unfelt) AddNote(owners, Join(setting->trackers, " or "));
  std::vector<std::string> felt;
  for (const SettingInfo& setting : table) {
    if (!setting.trackers.empty() && ActsOnDefaultTracker(table, setting)) felt.push_back(setting.name);
  }
  return fmt::format("{} will not affect devices on the default tracker, {}, only those set to tracker={}.{}",
                     Join(NamesOf(unfelt), ", "), FindSetting(table, kTrackerSetting).default_value,
                     Join(owners, " or "),
                     felt.empty() ? "" : fmt::format(" The default tracker's own settings are {}.", Join(felt, ", ")));
}

}  // namespace tactus
