#include "harness/experiment/contest/candidates.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/baseline.h"

namespace tactus {
namespace {

template <typename T>
bool ListHas(const std::vector<T>& items, const T& item) {
  return std::ranges::find(items, item) != items.end();
}

// Null where the devices lack it.
const SettingInfo* SettingIfPresent(const SettingsTable& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &SettingInfo::name);
  return found == table.end() ? nullptr : &*found;
}

const SettingInfo& HearingSetting(const SettingsTable& table, std::string_view name) {
  const SettingInfo& setting = FindSetting(table, name);
  if (!setting.affects_hearing) {
    throw InputError(fmt::format("{} does not affect hearing, so no experiment can measure it", setting.name));
  }
  return setting;
}

SettingList SettingsOfMode(const SettingsTable& table, const std::string& mode) {
  SettingList settings;
  std::vector<std::string> categories;
  for (const SettingInfo& setting : table) {
    if (!setting.affects_hearing) continue;
    if (!ListHas(categories, setting.category)) categories.push_back(setting.category);
    if (Lowercase(setting.category) == Lowercase(mode)) settings.push_back(&setting);
  }
  if (settings.empty()) {
    throw InputError(fmt::format("--modes: '{}' is no category of settings that affect hearing.{}\nThey are: {}", mode,
                                 DidYouMean(mode, categories), Join(categories, ", ")));
  }
  return settings;
}

}  // namespace

Configuration Overlay(const SettingsTable& table, Configuration base, const Configuration& changes) {
  for (const auto& [name, value] : changes) base[name] = value;
  for (const SettingInfo& setting : table) {
    const auto entry = base.find(setting.name);
    if (entry != base.end() && entry->second == setting.default_value) base.erase(entry);
  }
  return base;
}

Configuration ReadAssignments(const SettingsTable& table, std::span<const std::string> assignments) {
  Configuration configuration = ParseAssignments(table, assignments);
  for (const auto& [name, value] : configuration) HearingSetting(table, name);
  return configuration;
}

Configuration ReadBaseline(const Setup& setup, std::vector<std::string>& notes) {
  Configuration baseline = Overlay(setup.settings, {}, ReadAssignments(setup.settings, setup.spec.set));
  for (std::string& note : AsFoundNotes(setup)) AddNote(notes, std::move(note));
  // Other kinds may yet select the tracker, or vary the switch, that such a setting waits for.
  if (!InfoOf(setup.spec.kind).has_one_candidate) return baseline;
  for (const SettingInfo* setting : SettingsIn(setup.settings, baseline)) {
    if (auto reason = WhyInert(setup.settings, *setting, baseline)) AddNote(notes, std::move(*reason));
  }
  return baseline;
}

SettingList ReadParams(const Setup& setup) {
  SettingList settings;
  const auto add = [&](const SettingInfo* setting) {
    if (!ListHas(settings, setting)) settings.push_back(setting);
  };
  for (const std::string& name : setup.spec.params) add(&HearingSetting(setup.settings, name));
  for (const std::string& mode : setup.spec.modes) std::ranges::for_each(SettingsOfMode(setup.settings, mode), add);
  if (settings.empty()) {
    throw InputError(
        fmt::format("{} needs --params or --modes; 'harness settings' lists them", NameOf(setup.spec.kind)));
  }
  return settings;
}

std::vector<std::string> NamesOf(const SettingList& settings) {
  std::vector<std::string> names;
  for (const SettingInfo* setting : settings) names.push_back(setting->name);
  return names;
}

SettingList SettingsIn(const SettingsTable& table, const Configuration& configuration) {
  SettingList settings;
  for (const auto& [name, value] : configuration) settings.push_back(&FindSetting(table, name));
  return settings;
}

const std::string& ValueIn(const Configuration& configuration, const SettingInfo& setting) {
  const auto entry = configuration.find(setting.name);
  return entry == configuration.end() ? setting.default_value : entry->second;
}

Configuration WithTrackerFor(const Setup& setup, const SettingList& varied, Configuration configuration,
                             std::vector<std::string>& announcements) {
  const SettingInfo* tracker = SettingIfPresent(setup.settings, kTrackerSetting);
  if (tracker == nullptr || ListHas(varied, tracker)) return configuration;
  if (ParseAssignments(setup.settings, setup.spec.set).contains(tracker->name)) return configuration;

  std::vector<std::string> possible = tracker->choices;
  std::map<std::string, std::vector<std::string>> settings_by_owner;
  for (const SettingInfo* setting : varied) {
    if (setting->trackers.empty()) continue;
    settings_by_owner[Join(setting->trackers, " and ")].push_back(setting->name);
    std::erase_if(possible, [&](const std::string& name) { return !ListHas(setting->trackers, name); });
  }
  if (settings_by_owner.empty()) return configuration;
  std::vector<std::string> owners;
  owners.reserve(settings_by_owner.size());
  for (const auto& [owner, names] : settings_by_owner) {
    owners.push_back(fmt::format("{} {} to {}", Join(names, ", "), names.size() == 1 ? "belongs" : "belong", owner));
  }
  if (possible.empty()) {
    throw InputError(fmt::format("no one tracker has all these settings: {}", Join(owners, "; ")));
  }
  const std::string chosen = ListHas(possible, tracker->default_value) ? tracker->default_value : possible.front();
  AddNote(announcements, fmt::format("Selected tracker={}: {}.", chosen, Join(owners, "; ")));
  return Overlay(setup.settings, std::move(configuration), {{tracker->name, chosen}});
}

std::optional<std::string> WhyInert(const SettingsTable& table, const SettingInfo& setting,
                                    const Configuration& configuration, const SettingList& varied) {
  const SettingInfo* tracker = SettingIfPresent(table, kTrackerSetting);
  if (tracker != nullptr && !ListHas(varied, tracker) && !setting.trackers.empty() &&
      !ListHas(setting.trackers, ValueIn(configuration, *tracker))) {
    return fmt::format("{} has no effect while tracker is {}; try --set tracker={}.", setting.name,
                       ValueIn(configuration, *tracker), setting.trackers.front());
  }
  if (setting.read_only_at_boot) {
    return fmt::format("{} has no effect on this firmware, which reads it only while it boots.", setting.name);
  }
  // Bounded, because a device's table could name a circle of needs.
  const SettingInfo* needed = SettingIfPresent(table, setting.needs);
  for (size_t depth = 0; needed != nullptr && depth < table.size(); ++depth) {
    const std::string& value = ValueIn(configuration, *needed);
    if (!ListHas(varied, needed) && ValueToNumber(*needed, value) == 0) {
      return fmt::format("{} has no effect while {} is {}; try --set {}={}.", setting.name, needed->name, value,
                         needed->name, ValueFromNumber(*needed, 1));
    }
    needed = SettingIfPresent(table, needed->needs);
  }
  return std::nullopt;
}

std::vector<std::string> Joined(std::vector<std::string> notes, const std::vector<std::string>& more) {
  for (const std::string& note : more) AddNote(notes, note);
  return notes;
}

void AddNote(std::vector<std::string>& notes, std::string note) {
  if (!ListHas(notes, note)) notes.push_back(std::move(note));
}

}  // namespace tactus
