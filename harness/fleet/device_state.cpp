#include "harness/fleet/device_state.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/device/device_error.h"
#include "harness/fleet/differences.h"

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
  return {live, client.ReadSaved().value_or(live)};
}

void SaveAndVerify(DeviceClient& client, const Configuration& expected) {
  const Configuration wrong = Differing(client.Save(), expected);
  if (!wrong.empty()) throw DeviceError(fmt::format("after 'save' it does not hold {}", Describe(wrong)));
}

void RestoreDeviceState(DeviceClient& client, const DeviceState& state) {
  // A rollout changes no light setting, and on some devices changing one back would save everything.
  const auto restorable = [&](Configuration settings) {
    std::erase_if(settings, [&](const auto& entry) {
      const SettingInfo& setting = FindSetting(client.info().settings, entry.first);
      return !setting.affects_hearing && setting.storage == SettingInfo::Storage::kOnSet;
    });
    return settings;
  };
  const DeviceState now = ReadDeviceState(client);
  if (const Configuration saved = restorable(Differing(now.saved, state.saved)); !saved.empty()) {
    client.Apply(restorable(Differing(now.live, state.saved)), FlashWrites::kAllowed);
    SaveAndVerify(client, saved);
  }
  client.Apply(restorable(Differing(client.ReadSettings(), state.live)), FlashWrites::kAllowed);
}

}  // namespace tactus
