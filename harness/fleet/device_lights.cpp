#include "harness/fleet/device_lights.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/fleet/device_state.h"
#include "harness/fleet/flash/board_checks.h"
#include "harness/piece/pixel_maps.h"

namespace tactus {

Piece ReadDevicePiece(DeviceClient& client) {
  const std::string config = ReadDeviceConfig(client);
  if (config.empty())
    throw InputError(fmt::format("{} has no device config; 'harness configure' gives it one", client.info().id));
  Piece piece = ParsePiece(config, client.info().id, std::nullopt);
  if (!Json::parse(piece.config).contains("ledMapId")) return piece;
  const Json reply = Json::parse(Join(client.Command("json map"), ""), nullptr, false);
  if (reply.is_object() && reply.value("map", Json()).is_string())
    piece.map = ParsePixelMapText(reply["map"].get<std::string>());
  return piece;
}

void UploadPixelMap(DeviceClient& client, const fw::PixelMap& map) {
  for (const std::string& command : MapUploadCommands(map)) {
    const std::string reply = Join(client.Command(command), " ");
    if (reply.starts_with("OK")) continue;
    throw DeviceError(
        fmt::format("its firmware takes no map ({}); 'harness flash' brings one that does", Printable(reply)));
  }
}

std::vector<LightSettingChange> SendLights(DeviceClient& client, const Configuration& values,
                                           const std::string& palette) {
  if (!client.info().capabilities.fills_in_config) {
    throw InputError(fmt::format("{} runs other firmware, which has other lights", client.info().id));
  }
  DeviceState state = ReadDeviceState(client);
  std::vector<LightSettingChange> changes;
  for (const auto& [name, value] : values) {
    const SettingsTable& table = client.info().settings;
    const auto setting = std::ranges::find(table, name, &SettingInfo::name);
    if (setting == table.end() && name == "palette" && value == "auto") continue;
    if (setting == table.end() || (!setting->choices.empty() && std::ranges::count(setting->choices, value) == 0)) {
      throw InputError(fmt::format("the firmware of {} has no {}={}; 'harness flash' brings it up to date",
                                   client.info().id, name, value));
    }
    if (state.saved[name] != value) changes.push_back({name, state.saved[name], value});
    state.saved[name] = state.live[name] = value;
  }
  if (!palette.empty()) {
    const std::string old_config = ReadDeviceConfig(client);
    const std::string config = ConfigReplacing({.palette = palette, .is_partial = true}, old_config);
    const std::string old_palette = Json::parse(old_config).value("ledPalette", "");
    if (old_palette != palette) {
      UploadDeviceConfig(client, config);
      changes.push_back({"ledPalette", old_palette, palette});
    }
  }
  // The models that `state` names are on the device, so none has to be fetched.
  Database no_models(":memory:", Database::Access::kCreate);
  RestoreDeviceState(no_models, client, state);
  return changes;
}

}  // namespace tactus
