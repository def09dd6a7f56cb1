#include "harness/fleet/device_state.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/device/device_error.h"
#include "harness/fleet/differences.h"
#include "harness/fleet/model_setting.h"
#include "harness/store/promotions.h"

namespace tactus {

std::string StateToJournal(const DeviceState& state) {
  Json json;
  json["live"] = state.live;
  json["saved"] = state.saved;
  return DumpJson(json);
}

DeviceState StateFromJournal(const std::string& text) {
  const Json json = ParseJson(text, "stored rollout");
  return {json.at("live").get<Configuration>(), json.at("saved").get<Configuration>()};
}

DeviceState ReadDeviceState(DeviceClient& client) {
  const Configuration live = client.ReadSettings();
  DeviceState state{live, client.ReadSaved().value_or(live)};
  if (!client.info().capabilities.loads_models) return state;
  const HeldModels models = client.ReadModels();
  state.live[kModelSetting] = models.in_use;
  state.saved[kModelSetting] = models.saved;
  return state;
}

void SaveAndVerify(DeviceClient& client, const Configuration& expected) {
  Configuration saved = client.Save();
  if (client.info().capabilities.loads_models) saved[kModelSetting] = client.ReadModels().saved;
  const Configuration wrong = Differing(saved, expected);
  if (!wrong.empty()) throw DeviceError(fmt::format("after 'save' it does not hold {}", Describe(wrong)));
}

void RestoreDeviceState(Database& database, DeviceClient& client, const DeviceState& state) {
  // A rollout changes no light setting, and on some devices changing one back would save everything.
  const auto restorable = [&](Configuration settings) {
    std::erase_if(settings, [&](const auto& entry) {
      if (entry.first == kModelSetting) return false;
      const SettingInfo& setting = FindSetting(client.info().settings, entry.first);
      return !setting.affects_hearing && setting.storage == SettingInfo::Storage::kOnSet;
    });
    return settings;
  };
  const DeviceState now = ReadDeviceState(client);
  if (const Configuration saved = restorable(Differing(now.saved, state.saved)); !saved.empty()) {
    ApplyWithModel(database, client, restorable(Differing(now.live, state.saved)));
    SaveAndVerify(client, saved);
  }
  ApplyWithModel(database, client, restorable(Differing(ReadDeviceState(client).live, state.live)));
}

}  // namespace tactus
