#include <algorithm>
#include <array>

#include "firmware/base/json_writer.h"
#include "firmware/console/command.h"
#include "firmware/console/setting_text.h"
#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

constexpr std::string_view kFlashFailure = "ERROR: Flash did not keep the data; what was saved before still holds";

// The commands that write flash answer only when it has been read back.
Reply SaveSettings(const Request& request) {
  SettingsStore& store = request.device.store;
  // The firmware's own model is not named, so that the board follows that of a new release.
  const uint32_t id = request.device.listener.model().id();
  const auto uploaded_id = id == neural::Model().id() ? std::nullopt : std::optional(id);
  if (request.piece == 0) store.BeginSave(request.device.settings, store.saved().config, uploaded_id);
  if (store.Step()) return Reply::kMore;
  return Answer(request, store.last_save_succeeded() ? "OK" : kFlashFailure);
}

Reply LoadSettings(const Request& request) {
  request.device.settings.CopyFrom(request.device.store.saved().settings);
  request.device.UseModel(request.device.SavedModel());
  return Answer(request, "OK");
}

Reply ResetToFactory(const Request& request) {
  SettingsStore& store = request.device.store;
  if (request.piece == 0) store.BeginSave(Settings(), std::nullopt, std::nullopt);
  if (store.Step()) return Reply::kMore;
  if (!store.last_save_succeeded()) return Answer(request, kFlashFailure);
  request.out.Text("[INFO] Factory reset").EndLine();
  return LoadSettings(request);
}

Reply ListSavedSettings(const Request& request) {
  const SavedState& saved = request.device.store.saved();
  const size_t index = request.piece;
  if (index == 0) request.out.Text("{\"savedVersion\":").Whole(saved.settings_version).Text(",\"saved\":{");
  if (index == kSettingTable.size()) return Answer(request, "}}");
  request.out.Text(index == 0 ? "\"" : ",\"").Text(kSettingTable[index].name).Text("\":");
  WriteValueAsJson(request.out, kSettingTable[index], saved.settings.At(index));
  return Reply::kMore;
}

Reply RefuseDeviceConfig(const Request& request, const ParsedDeviceConfig& parsed) {
  request.out.Text(parsed.bad_json ? "ERROR: JSON parse failed - " : "ERROR: Device config validation failed - ");
  return Answer(request, parsed.problem.view());
}

// Values under test stay out of flash: the saved settings are written again as they are.
Reply UploadDeviceConfig(const Request& request) {
  SettingsStore& store = request.device.store;
  if (request.piece == 0) {
    const ParsedDeviceConfig parsed = ParseDeviceConfig(request.arguments);
    if (!parsed.config) return RefuseDeviceConfig(request, parsed);
    store.BeginSave(store.saved().settings, parsed.config, store.saved().model_id, &request.device.offered_map);
  }
  if (store.Step()) return Reply::kMore;
  if (!store.last_save_succeeded() || !store.saved().config) return Answer(request, kFlashFailure);
  request.device.strip_refused = false;
  const DeviceConfig& config = *store.saved().config;
  request.out.Text("✓ Device config saved to flash").EndLine();
  request.out.Text("Device: ").Text(config.name.view()).Text(" (").Whole(static_cast<int64_t>(config.led_count()));
  request.out.Text(" LEDs)").EndLine();
  if (config.map_id && store.saved().map.leds == 0) {
    request.out.Text("WARNING: This device has no map with that ledMapId, and will use layoutType").EndLine();
  }
  request.out.EndLine();
  return Answer(request, "**REBOOT DEVICE TO APPLY CONFIGURATION**");
}

// Lines must come in order, and one that begins at LED 0 starts afresh.
Reply OfferPixelMap(const Request& request) {
  PixelMap& map = request.device.offered_map;
  std::string_view digits = request.arguments;
  const float first = ParseDecimal(TakeWord(digits)).value_or(-1);
  if (first == 0) map.leds = 0;
  if (first != static_cast<float>(map.leds) || digits.empty() || !map.Append(digits)) {
    map.leds = 0;
    return Answer(request, "ERROR: Send a map in order from LED 0, as XXYY in hexadecimal for each of up to 1024 LEDs");
  }
  WriteHex(request.out.Text("OK ").Whole(static_cast<int64_t>(map.leds)).Text(" LEDs, ledMapId "), map.id(), 8);
  return Answer(request, "");
}

Reply ShowPixelMap(const Request& request) {
  constexpr size_t kLedsInAPiece = 128;
  const PixelMap& map = request.device.store.saved().map;
  const size_t end = std::min(map.leds, (request.piece + 1) * kLedsInAPiece);
  if (request.piece == 0) request.out.Text(R"({"map":")");
  for (size_t led = request.piece * kLedsInAPiece; led < end; ++led) {
    WriteHex(request.out, map.points[led].x << 8 | map.points[led].y, 4);
  }
  return end < map.leds ? Reply::kMore : Answer(request, "\"}");
}

template <JsonWriter::Style kStyle>
Reply ShowDeviceConfig(const Request& request) {
  const std::optional<DeviceConfig>& config = request.device.store.saved().config;
  if (!config) return Answer(request, R"({"error":"No device config","status":"unconfigured","safeMode":true})");
  JsonWriter json(request.out, kStyle);
  WriteDeviceConfigMembers(json, *config);
  json.EndLine();
  return Reply::kDone;
}

constexpr auto kStorageCommands = std::to_array<ConsoleCommand>({
    {"save", "", "write the settings and the choice of model to flash", SaveSettings},
    {"load", "", "go back to the saved settings and model", LoadSettings},
    {"json saved", "", "the settings that the next boot will have", ListSavedSettings},
    {"device upload", "JSON", "check a device config and write it to flash", UploadDeviceConfig},
    {"device map", "FIRST HEX", "positions of LEDs, for the next device upload", OfferPixelMap},
    {"json map", "", "the positions that the device config names", ShowPixelMap},
    {"device show", "", "the device config", ShowDeviceConfig<JsonWriter::Style::kMemberToALine>},
    {"device", "", "", ShowDeviceConfig<JsonWriter::Style::kMemberToALine>},
    {"json config", "", "the device config on one line", ShowDeviceConfig<JsonWriter::Style::kOneLine>},
    {"factory", "", "erase the saved settings AND the device config", ResetToFactory},
    {"reset", "", "", ResetToFactory},
});

}  // namespace

std::span<const ConsoleCommand> StorageCommands() { return kStorageCommands; }

}  // namespace tactus::fw
