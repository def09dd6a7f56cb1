#include "firmware/settings/device_config.h"

#include <algorithm>

#include "firmware/base/math.h"
#include "firmware/base/parse.h"
#include "firmware/settings/json_reader.h"

namespace tactus::fw {
namespace {

struct ConfigNumber {
  std::string_view key;
  uint16_t DeviceConfig::*member;
  uint16_t min;
  uint16_t max;
  bool in_volts = false;  // and held in millivolts

  void Write(TextWriter& out, uint16_t value) const {
    out.Fixed(static_cast<float>(value) / (in_volts ? 1000 : 1), in_volts ? 3 : 0);
  }
};

constexpr auto kConfigNumbers = std::to_array<ConfigNumber>({
    {"ledWidth", &DeviceConfig::width, 1, kMostLeds},
    {"ledHeight", &DeviceConfig::height, 1, kMostLeds},
    {"ledPin", &DeviceConfig::pin, 0, 10},
    {"brightness", &DeviceConfig::brightness, 0, 255},
    {"ledType", &DeviceConfig::led_type, 0, UINT16_MAX},
    {"orientation", &DeviceConfig::orientation, 0, 4},
    {"layoutType", &DeviceConfig::layout_type, 0, 2},
    {"maxMilliamps", &DeviceConfig::max_milliamps, 50, 40000},
    {"lowBatteryThreshold", &DeviceConfig::low_millivolts, 0, 5000, true},
    {"criticalBatteryThreshold", &DeviceConfig::critical_millivolts, 0, 5000, true},
    {"minVoltage", &DeviceConfig::empty_millivolts, 2500, 5000, true},
    {"maxVoltage", &DeviceConfig::full_millivolts, 2500, 5000, true},
});

// RGB, RBG, GRB, GBR, BRG and BGR, at 800 kHz.
constexpr std::array<uint16_t, 6> kThreeColourLedTypes = {6, 9, 82, 161, 88, 164};

void ReadConfigNumber(const ConfigNumber& field, std::string_view text, DeviceConfig& config, TextWriter& problem) {
  const float number = ParseDecimal(text).value_or(-1);
  const float held = field.in_volts ? Round(Clamp(number, -1, 100) * 1000) : number;
  if (held >= field.min && held <= field.max && held == Round(held)) {
    config.*field.member = static_cast<uint16_t>(held);
    return;
  }
  problem.Text(field.key).Text(field.in_volts ? " must be a number from " : " must be a whole number from ");
  field.Write(problem, field.min);
  field.Write(problem.Text(" to "), field.max);
}

template <size_t Capacity>
void ReadConfigText(const JsonMember& member, FixedText<Capacity>& text, TextWriter& problem) {
  text = {};
  if (!DecodeJsonString(member.value, text)) problem.Text(member.key).Text(" must be printable UTF-8 text in quotes");
}

void ReadConfigMember(const JsonMember& member, DeviceConfig& config, TextWriter& problem) {
  if (member.key == "deviceId") ReadConfigText(member, config.id, problem);
  if (member.key == "deviceName") ReadConfigText(member, config.name, problem);
  if (member.key == "fastChargeEnabled") {
    config.fast_charge = member.value == "true";
    if (!config.fast_charge && member.value != "false") problem.Text("fastChargeEnabled must be true or false");
  }
  const auto* field = std::ranges::find(kConfigNumbers, member.key, &ConfigNumber::key);
  if (field != kConfigNumbers.end()) ReadConfigNumber(*field, member.value, config, problem);
}

// Empty when the values, each within its range, also make sense.
std::string_view BrokenConfigRule(const DeviceConfig& config) {
  if (config.led_count() == 0 || config.led_count() > kMostLeds) return "ledWidth times ledHeight must be 1 to 500";
  if (std::ranges::count(kThreeColourLedTypes, config.led_type) == 0) {
    return "ledType must be 82 (GRB), 6 (RGB), 9 (RBG), 161 (GBR), 88 (BRG) or 164 (BGR)";
  }
  if (config.orientation == 2) return "orientation must be 0, 1, 3 or 4";
  if (config.max_milliamps <= config.led_count()) return "maxMilliamps must exceed the 1 mA that each dark LED draws";
  if (config.empty_millivolts >= config.full_millivolts) return "minVoltage must be below maxVoltage";
  if (config.critical_millivolts > config.low_millivolts) {
    return "criticalBatteryThreshold must not be above lowBatteryThreshold";
  }
  return {};
}

}  // namespace

ParsedDeviceConfig ParseDeviceConfig(std::string_view json) {
  ParsedDeviceConfig parsed;
  DeviceConfig config;
  JsonReader reader(json);
  while (const std::optional<JsonMember> member = reader.Next()) {
    ReadConfigMember(*member, config, parsed.problem);
    if (!parsed.problem.view().empty()) return parsed;
  }
  parsed.bad_json = !reader.error().empty();
  parsed.problem.Text(parsed.bad_json ? reader.error() : BrokenConfigRule(config));
  if (parsed.problem.view().empty()) parsed.config = config;
  return parsed;
}

void WriteDeviceConfigMembers(JsonWriter& json, const DeviceConfig& config) {
  json.String("deviceId", config.id.view()).String("deviceName", config.name.view());
  for (const ConfigNumber& field : kConfigNumbers) field.Write(json.Key(field.key), config.*field.member);
  json.Bool("fastChargeEnabled", config.fast_charge);
}

FixedText<kLongestDeviceConfigJson> DeviceConfigJson(const DeviceConfig& config) {
  FixedText<kLongestDeviceConfigJson> text;
  JsonWriter json(text);
  WriteDeviceConfigMembers(json, config);
  json.Close();
  return text;
}

}  // namespace tactus::fw
