#include "harness/fleet/results.h"

#include <algorithm>
#include <array>

#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

Json HeldValueJson(const SettingInfo& setting, const std::string& value) {
  const bool is_number = setting.type == SettingInfo::Type::kFloat || setting.type == SettingInfo::Type::kInteger;
  return is_number && !ParseNumber(value) ? Json(value) : ValueToJson(setting, value);
}

Json DifferencesJson(const std::optional<std::vector<Difference>>& differences, const char* other_key) {
  if (!differences) return nullptr;
  Json list = Json::array();
  for (const Difference& difference : *differences) {
    Json& entry = list.emplace_back();
    entry["name"] = difference.setting.name;
    entry["value"] = HeldValueJson(difference.setting, difference.value);
    entry[other_key] = HeldValueJson(difference.setting, difference.other);
  }
  return list;
}

}  // namespace

std::string_view NameOf(RolloutOutcome outcome) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"applied", "unchanged", "planned", "skipped", "restored", "absent", "failed",
                                       "waiting", "setting", "on_trial", "saving"});
  return kNames.at(static_cast<size_t>(outcome));
}

bool RolloutReport::ok() const {
  return std::ranges::none_of(devices, [](const RolloutEntry& entry) {
    return entry.outcome == RolloutOutcome::kFailed || entry.outcome == RolloutOutcome::kSkipped;
  });
}

void to_json(Json& json, const FleetReport& report) {
  json["promotion"] = report.promotion;
  json["devices"] = Json::array();
  for (const MemberStatus& status : report.devices) {
    Json& entry = json["devices"].emplace_back();
    entry["id"] = status.device.id;
    entry["port"] = status.device.port;
    entry["name"] = status.device.name;
    entry["dialect"] = status.device.dialect;
    entry["build"] = status.device.build;
    entry["settings_version"] = status.device.settings_version;
    entry["simulated"] = status.device.simulated;
    entry["error"] = status.error;
    entry["configured"] = status.configured;
    entry["uptime_ms"] = status.uptime_ms;
    entry["overruns"] = status.overruns;
    entry["promotions"] = status.promotions;
    entry["own"] = DifferencesJson(status.own, "default");
    entry["drift"] = DifferencesJson(status.drift, "default");
    entry["unsaved"] = DifferencesJson(status.unsaved, "saved");
    entry["unsaved_is_complete"] = status.unsaved_is_complete;
    entry["unpromoted"] = DifferencesJson(status.unpromoted, "promoted");
    entry["notes"] = status.notes;
    const std::optional<ModelInUse>& model = status.model;
    entry["model"] = model ? Json{{"id", model->id}, {"is_default", model->is_default}, {"note", model->note}} : Json();
  }
}

void to_json(Json& json, const RolloutReport& report) {
  json["promotion"] = report.promotion;
  json["ok"] = report.ok();
  json["devices"] = Json::array();
  for (const RolloutEntry& device : report.devices) {
    Json& entry = json["devices"].emplace_back();
    entry["id"] = device.id;
    entry["port"] = device.port;
    entry["outcome"] = NameOf(device.outcome);
    entry["changes"] = DifferencesJson(device.changes, "new");
    entry["resets"] = device.resets;
    entry["kept"] = DifferencesJson(device.kept, "promoted");
    entry["detail"] = device.detail;
  }
}

}  // namespace tactus
