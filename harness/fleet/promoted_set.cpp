#include "harness/fleet/promoted_set.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

bool DeviceHasSetting(const DeviceInfo& device, const std::string& name) {
  return std::ranges::find(device.settings, name, &SettingInfo::name) != device.settings.end();
}

}  // namespace

Configuration PromotedSet::For(const DeviceInfo& device) const {
  // Other firmware has no settings version, so its kind is told by its settings.
  const auto has_setting = [&](const auto& entry) { return DeviceHasSetting(device, entry.first); };
  const bool has_same_settings =
      WithDefaults(device.settings, {}).size() == whole.size() && std::ranges::all_of(whole, has_setting);
  const bool is_same_kind = device.capabilities.has_our_defaults ? version.has_value() : !version && has_same_settings;
  Configuration settings = is_same_kind ? whole : changes;
  std::erase_if(settings, [&](const auto& entry) { return !has_setting(entry); });
  return settings;
}

std::optional<std::string> PromotedSet::Obstacle(const FleetMember& member) const {
  const DeviceInfo& device = member.info;
  if (version && device.capabilities.has_our_defaults && device.settings_version > version) {
    return fmt::format("it has settings version {}, which is newer than the promotion's {}", *device.settings_version,
                       *version);
  }
  for (const auto& [name, value] : changes) {
    if (DeviceHasSetting(device, name)) continue;
    if (name == kModelSetting) return "its firmware cannot take a model; 'harness flash' installs one that can";
    return fmt::format("its firmware has no setting {}", name);
  }
  try {
    for (const auto& [name, value] : For(device)) {
      if (name != kModelSetting) CanonicalValue(FindSetting(device.settings, name), value);
    }
  } catch (const InputError& error) {
    return error.what();
  }
  return member.client->WhyMustNotSave(For(device));
}

// Released firmware does not say this in its table, so the rig has to know it.
bool BelongsToOneDevice(std::string_view setting) { return setting == "preamp"; }

bool IsCustomValue(const SettingInfo& setting, const std::string& value, const std::vector<PromotedSet>& promotions) {
  if (setting.default_is_known && value == setting.default_value) return false;
  return std::ranges::none_of(promotions, [&](const PromotedSet& promoted) {
    return promoted.whole.contains(setting.name) && promoted.whole.at(setting.name) == value;
  });
}

std::vector<PromotedSet> ListPromotedSets(Database& database) {
  std::vector<PromotedSet> sets;
  for (const PromotionRow& row : ListPromotions(database)) {
    PromotedSet set{row.id, row.to_version, ParseJson(row.settings_json, "stored promotion").get<Configuration>(), {}};
    const Json record = ParseJson(row.record_json, "stored promotion");
    for (const Json& change : record.at("changes")) set.changes.insert(*set.whole.find(change.at("name")));
    sets.push_back(std::move(set));
  }
  return sets;
}

std::optional<PromotedSet> FindPromotedSet(Database& database, std::optional<int> id) {
  for (PromotedSet& set : ListPromotedSets(database)) {
    if (!id || set.id == *id) return std::move(set);
  }
  return std::nullopt;
}

}  // namespace tactus
