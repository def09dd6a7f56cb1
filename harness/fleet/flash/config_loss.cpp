#include "harness/fleet/flash/config_loss.h"

#include <fmt/core.h>

#include "firmware/platform/build_id.h"
#include "firmware/settings/device_config.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/piece/piece.h"
#include "harness/simulation/chip/emulated_device.h"

namespace tactus {
namespace {

// Only Tactus has it, so going to other firmware it earns a warning and no refusal.
constexpr std::string_view kCurrentLimitKey = "maxMilliamps";

// Whether a firmware that does not know the key behaves as if it had this value.
bool GoesWithoutSaying(const std::string& key, const Json& value) {
  static const Json defaults = Json::parse(fw::DeviceConfigJson({}).view());
  if (key == kCurrentLimitKey || IsKeyOfBlinkysOwn(key)) return true;
  if (defaults.contains(key)) return defaults[key] == value;
  return value.is_null() || value == 0 || value == false || (value.is_string() && value.get<std::string>().empty());
}

// Later Blinky builds choose the charge current by `battery`.
std::string OtherNameOfKey(const std::string& key) {
  return key == "battery" ? "fastChargeEnabled" : key == "fastChargeEnabled" ? "battery" : key;
}

std::string DescribeLostKey(const std::string& key, const Json& value) {
  return fmt::format("{} ({}) is unknown to the image", Printable(key), DumpJson(value));
}

std::string AskVirtualDevice(VirtualDevice& device, const std::string& command) {
  device.ReadSerial();
  device.WriteSerial(command + "\n");
  return std::string(Trim(device.ReadSerial()));
}

ConfigForecast ForecastOnDevice(VirtualDevice& device, const std::string& config) {
  const std::string reply = AskVirtualDevice(device, "device upload " + config);
  if (!reply.starts_with("ERROR")) return {LostFromConfig(config, AskVirtualDevice(device, "json config"))};
  return {{"all of it, which the image refuses: " + Printable(Trim(reply.substr(reply.find(':') + 1)))}, true};
}

ConfigForecast ForecastForOtherFirmware(const std::string& config, const Uf2Image& image) {
  const auto is_named = [&](const std::string& key) { return image.flash.find(key) != std::string::npos; };
  if (!is_named("ledWidth")) return {{"all of it, since the image reads no device config"}, true};
  const Json members = Json::parse(config);
  ConfigForecast forecast;
  forecast.loses_current_limit = members.contains(kCurrentLimitKey) && !is_named(std::string(kCurrentLimitKey));
  for (const auto& [key, value] : members.items()) {
    if (is_named(key) || is_named(OtherNameOfKey(key)) || GoesWithoutSaying(key, value)) continue;
    forecast.lost.push_back(DescribeLostKey(key, value));
  }
  return forecast;
}

}  // namespace

std::vector<std::string> LostFromConfig(const std::string& before, const std::string& after) {
  if (before.empty()) return {};
  if (after.empty()) return {"it has none now"};
  const Json old_config = Json::parse(before);
  const Json new_config = Json::parse(after);
  std::vector<std::string> lost;
  for (const auto& [key, value] : old_config.items()) {
    const auto now = new_config.find(new_config.contains(key) ? key : OtherNameOfKey(key));
    if (now == new_config.end()) {
      if (!GoesWithoutSaying(key, value)) lost.push_back(DescribeLostKey(key, value));
    } else if (*now != value) {
      lost.push_back(fmt::format("{} changes from {} to {}", Printable(key), DumpJson(value), DumpJson(*now)));
    }
  }
  return lost;
}

ConfigForecast ForecastConfig(const std::string& config, const Uf2Image& image) {
  if (config.empty()) return {};
  if (image.build.empty()) return ForecastForOtherFirmware(config, image);
  if (image.build != fw::BuildId()) {
    try {
      return ForecastOnDevice(*BootEmulatedDevice(image, "the image", "forecast"), config);
    } catch (const InputError& error) {
      LogWarning(fmt::format("checking the device config against this program's firmware instead: {}", error.what()));
    }
  }
  return ForecastOnDevice(*BootHostDevice("forecast"), config);
}

std::string ConfigForAnyFirmware(const std::string& config) {
  Json members = Json::parse(config);
  for (const char* key : {"battery", "fastChargeEnabled"}) {
    if (members.value(key, Json()) == true) members.emplace(OtherNameOfKey(key), true);
  }
  return DumpJson(members);
}

}  // namespace tactus
