#include "harness/experiment/baseline.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/journal.h"

namespace tactus {
namespace {

// The words are names, or NAME=VALUE.
bool WordsName(const std::vector<std::string>& words, const std::string& name) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return Lowercase(Trim(word.substr(0, word.find('=')))) == Lowercase(name); });
}

bool IsNamed(const Setup& setup, const SettingInfo& setting) {
  const auto selects_tracker = [&](const SettingInfo& other) {
    return !other.trackers.empty() && IsVaried(setup.spec, other);
  };
  return IsVaried(setup.spec, setting) || WordsName(setup.spec.set, setting.name) ||
         (setting.name == "tracker" && std::ranges::any_of(setup.settings, selects_tracker));
}

const SettingInfo* EntryNamed(const SettingsTable& table, const std::string& name) {
  const auto entry = std::ranges::find(table, name, &SettingInfo::name);
  return entry != table.end() ? &*entry : nullptr;
}

// Setting it aside would end with a rounded value in the device's flash.
bool CannotBePutBack(const ExperimentSpec& spec, const DeviceInfo& device, const SettingInfo& own) {
  const auto saves_itself = [](const SettingInfo& setting) {
    return setting.affects_hearing && setting.storage == SettingInfo::Storage::kOnSet;
  };
  return spec.rig.allow_flash_writes && IsKnownOnlyRoughly(device, own) && !IsVariedByName(spec, own) &&
         std::ranges::any_of(device.settings, saves_itself);
}

bool IsLeftAlone(const ExperimentSpec& spec, const DeviceInfo& device, const SettingInfo& own) {
  return spec.rig.as_found || !own.default_is_known || CannotBePutBack(spec, device, own) ||
         (own.storage == SettingInfo::Storage::kOnSet && !spec.rig.allow_flash_writes);
}

// The value that the device keeps instead of a default, if any.
std::optional<std::string> KeptValue(const ExperimentSpec& spec, const DeviceInfo& device, const std::string& name) {
  const SettingInfo* own = EntryNamed(device.settings, name);
  const auto found = device.found.find(name);
  if (own == nullptr || !own->affects_hearing || found == device.found.end() || !IsLeftAlone(spec, device, *own))
    return {};
  if (own->default_is_known && found->second == own->default_value) return {};
  return found->second;
}

}  // namespace

bool IsVaried(const ExperimentSpec& spec, const SettingInfo& setting) {
  const bool sifts_the_whole_table = InfoOf(spec.kind).finds_own_settings && spec.params.empty() && spec.modes.empty();
  return sifts_the_whole_table || IsVariedByName(spec, setting);
}

bool IsVariedByName(const ExperimentSpec& spec, const SettingInfo& setting) {
  return WordsName(spec.params, setting.name) || WordsName(spec.a, setting.name) || WordsName(spec.b, setting.name) ||
         WordsName(spec.modes, setting.category);
}

void AdoptFoundValues(const ExperimentSpec& spec, std::span<const DeviceInfo> devices, SettingsTable& common) {
  for (SettingInfo& setting : common) {
    for (const DeviceInfo& device : devices) {
      const std::optional<std::string> kept = KeptValue(spec, device, setting.name);
      if (!kept) continue;
      if (*kept == "nan") {
        throw InputError(fmt::format("{} holds {}=nan, so it cannot be measured as found. Give it a number first.",
                                     device.id, setting.name));
      }
      setting.kept_as_found[device.id] = *kept;
      if (!FindSetting(device.settings, setting.name).default_is_known) setting.default_is_known = false;
      if (&device == &devices.front()) setting.default_value = *kept;
    }
  }
}

void CheckStillAsFound(const Setup& setup, std::span<const DeviceInfo> devices) {
  for (const SettingInfo& setting : setup.settings) {
    for (const DeviceInfo& device : devices) {
      const auto before = setting.kept_as_found.find(device.id);
      const bool was_kept = before != setting.kept_as_found.end();
      const std::optional<std::string> kept = KeptValue(setup.spec, device, setting.name);
      if ((!was_kept && !kept) || IsNamed(setup, setting)) continue;
      const std::string& then = was_kept ? before->second : setting.default_value;
      const std::string now = kept.value_or(FindSetting(device.settings, setting.name).default_value);
      // A value that it has taken up since is the same baseline only if the stored table has no other device's.
      if (now == then && (was_kept || setting.kept_as_found.empty())) continue;
      throw InputError(
          fmt::format("{} is measured as found, and now holds {}={}, which it did not when the experiment began. Set "
                      "it back{}, or start a new experiment.",
                      device.id, setting.name, now, was_kept ? " to " + then : ""));
    }
  }
}

Candidate BaselineOf(const Setup& setup, const DeviceInfo& device) {
  Configuration baseline;
  for (const SettingInfo& own : device.settings) {
    if (!own.affects_hearing) continue;
    std::string value = KeptValue(setup.spec, device, own.name).value_or(own.default_value);
    if (const SettingInfo* shared = EntryNamed(setup.settings, own.name); shared && shared->default_value != value) {
      // Devices whose defaults differ all get the first's, but one device's own value is not passed to the others.
      const bool is_own_value = IsLeftAlone(setup.spec, device, own) || !shared->kept_as_found.empty();
      if (!is_own_value || IsNamed(setup, own)) value = shared->default_value;
    }
    if (value != own.default_value) baseline[own.name] = std::move(value);
  }
  return {baseline, setup.spec.model};
}

std::vector<std::string> AsFoundNotes(const Setup& setup) {
  std::map<std::string, std::vector<std::string>> ids_by_reason;
  for (const DeviceInfo& device : setup.devices) {
    Configuration own_values;
    bool has_unknown_defaults = false;
    for (const SettingInfo& setting : setup.settings) {
      const auto kept = setting.kept_as_found.find(device.id);
      if (kept == setting.kept_as_found.end() || WordsName(setup.spec.set, setting.name)) continue;
      if (kept->second != setting.default_value && IsNamed(setup, setting)) continue;  // it gets the first device's
      has_unknown_defaults = has_unknown_defaults || !setting.default_is_known;
      if (setting.default_is_known) own_values[setting.name] = kept->second;
    }
    if (has_unknown_defaults) {
      ids_by_reason[fmt::format("the defaults of this build ({}) are not known", device.build)].push_back(device.id);
    }
    if (!own_values.empty()) {
      const char* why = setup.spec.rig.as_found ? ""
                        : setup.spec.rig.allow_flash_writes
                            ? ", and is printed too roughly to be put back"
                            : ", and only --allow-flash-writes lets the harness change that";
      ids_by_reason[fmt::format("{} is not the default{}", Describe(own_values), why)].push_back(device.id);
    }
  }
  std::vector<std::string> notes;
  notes.reserve(ids_by_reason.size());
  for (const auto& [reason, ids] : ids_by_reason) {
    notes.push_back(fmt::format("Measured as found on {}: {}.", Join(ids, ", "), reason));
  }
  if (notes.empty() && setup.spec.rig.as_found) notes.emplace_back("Measured as found, which is at the defaults.");
  return notes;
}

}  // namespace tactus
