#include <algorithm>

#include "harness/device/device_error.h"
#include "harness/fleet/fleet.h"
#include "harness/fleet/model_setting.h"
#include "harness/fleet/promoted_set.h"
#include "harness/store/models.h"

namespace tactus {
namespace {

template <typename Test>
Configuration KnownDefaults(const DeviceInfo& device, const Test& is_wanted) {
  Configuration defaults;
  for (const SettingInfo& setting : device.settings) {
    if (setting.default_is_known && is_wanted(setting)) defaults[setting.name] = setting.default_value;
  }
  return defaults;
}

bool IsOwnValue(const DeviceInfo& device, const std::string& name, const Configuration& live,
                const std::vector<PromotedSet>& promotions) {
  return BelongsToOneDevice(name) && IsCustomValue(FindSetting(device.settings, name), live.at(name), promotions);
}

// Returns the values that those promotions account for.
Configuration AddHeldPromotions(MemberStatus& status, const Configuration& live,
                                const std::vector<PromotedSet>& promotions) {
  const auto holds = [&](const auto& change) {
    return live.contains(change.first) &&
           (live.at(change.first) == change.second || IsOwnValue(status.device, change.first, live, promotions));
  };
  Configuration owed;
  status.promotions.emplace();
  for (const PromotedSet& promoted : promotions) {
    if (!std::ranges::all_of(promoted.changes, holds)) continue;
    status.promotions->push_back(promoted.id);
    for (const auto& [name, value] : promoted.For(status.device)) {
      if (live.at(name) == value) owed[name] = value;
    }
  }
  return owed;
}

void AddDrift(MemberStatus& status, const Configuration& live, const std::vector<PromotedSet>& promotions) {
  const DeviceInfo& device = status.device;
  const Configuration owed = AddHeldPromotions(status, live, promotions);
  const Configuration defaults =
      KnownDefaults(device, [](const SettingInfo& setting) { return setting.affects_hearing; });
  const bool knows_all = defaults.size() == WithDefaults(device.settings, {}).size();
  if (knows_all || !defaults.empty()) {
    status.own.emplace();
    status.drift.emplace();
  }
  for (const Difference& difference : ListDifferences(device.settings, live, defaults)) {
    const std::string& name = difference.setting.name;
    if (!owed.contains(name)) (BelongsToOneDevice(name) ? status.own : status.drift)->push_back(difference);
  }
  if (knows_all) return;
  status.notes.emplace_back(defaults.empty() ? "The defaults of its build are not known, so neither is its drift."
                                             : "Some of its defaults are not known, so it may have more drift.");
}

// Of a device that cannot show its flash, only this is certain: a setting that it never saves boots at its default.
void AddUnsaved(MemberStatus& status, const DeviceState& state) {
  const DeviceInfo& device = status.device;
  if (device.capabilities.shows_flash) {
    status.unsaved = ListDifferences(device.settings, state.live, state.saved);
    status.unsaved_is_complete = true;
    return;
  }
  const auto is_never_saved = [](const SettingInfo& setting) {
    return setting.storage == SettingInfo::Storage::kNever;
  };
  std::vector<Difference> certain = ListDifferences(device.settings, state.live, KnownDefaults(device, is_never_saved));
  status.notes.emplace_back(certain.empty() ? "It cannot show its flash, so what is unsaved is not known."
                                            : "It never saves the settings listed as unsaved. It cannot show its "
                                              "flash, so others may be unsaved too.");
  if (!certain.empty()) status.unsaved = std::move(certain);
}

void AddModel(MemberStatus& status, Database& database, DeviceClient& client) {
  if (!status.device.capabilities.loads_models) return;
  const HeldModels held = client.ReadModels();
  const std::optional<ModelFile> known = FindModel(database, held.in_use);
  status.model = {held.in_use, held.in_use == held.own, known ? known->summary() : ""};
  if (held.lost.empty()) return;
  status.notes.push_back("Its saved model " + held.lost + " is no longer whole, so it starts with its firmware's own.");
}

MemberStatus AskMember(Database& database, const FleetMember& member, const std::vector<PromotedSet>& promotions) {
  MemberStatus status{member.info, member.error};
  if (!member.client) return status;
  try {
    const DeviceStatus said = member.client->ReadStatus();
    const DeviceState state = ReadDeviceState(*member.client);
    const Configuration& live = state.live;
    status.configured = said.configured;
    status.uptime_ms = said.uptime_ms;
    status.overruns = said.overruns;
    AddDrift(status, live, promotions);
    AddUnsaved(status, state);
    AddModel(status, database, *member.client);
    if (!promotions.empty() && !promotions.front().Obstacle(member)) {
      Configuration wanted = promotions.front().For(member.info);
      std::erase_if(wanted, [&](const auto& entry) { return IsOwnValue(member.info, entry.first, live, promotions); });
      status.unpromoted = ListDifferences(member.info.settings, live, wanted);
    }
  } catch (const DeviceError& error) {
    return {member.info, error.what()};
  }
  return status;
}

}  // namespace

FleetReport FleetStatus(Database& database, const Fleet& fleet) {
  const std::vector<PromotedSet> promotions = ListPromotedSets(database);
  FleetReport report;
  if (!promotions.empty()) report.promotion = promotions.front().id;
  report.devices.reserve(fleet.size());
  for (const FleetMember& member : WithModelSetting(fleet))
    report.devices.push_back(AskMember(database, member, promotions));
  return report;
}

}  // namespace tactus
