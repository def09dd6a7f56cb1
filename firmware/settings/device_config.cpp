#include "firmware/settings/device_config.h"

#include <algorithm>

#include "firmware/base/hex.h"
#include "firmware/base/math.h"
#include "firmware/base/parse.h"
#include "firmware/settings/json_reader.h"

namespace tactus::fw {
namespace {

struct ConfigNumber {
  std::string_view key;
  uint16_t DeviceConfig::* member;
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
    {"ledPin2", &DeviceConfig::second_pin, 0, 10},
    {"buttonPin", &DeviceConfig::button_pin, 0, 10},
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

bool ReadConfigFlag(const JsonMember& member, TextWriter& problem) {
  if (member.value != "true" && member.value != "false") problem.Text(member.key).Text(" must be true or false");
  return member.value == "true";
}

// Empty for a value that is no string.
std::string_view BetweenQuotes(std::string_view value) {
  return value.starts_with('"') ? std::string_view(value.data() + 1, value.size() - 2) : std::string_view();
}

void ReadConfigMapId(const JsonMember& member, DeviceConfig& config, TextWriter& problem) {
  std::string_view digits = BetweenQuotes(member.value);
  config.map_id = TakeHex(digits, 8);
  if (!config.map_id || !digits.empty()) problem.Text("ledMapId must be eight hexadecimal digits in quotes");
}

void ReadConfigPalette(const JsonMember& member, DeviceConfig& config, TextWriter& problem) {
  const std::optional<PaletteStops> palette = ParsePaletteStops(BetweenQuotes(member.value));
  if (!palette) problem.Text("ledPalette must be 2 to 18 stops in quotes, each as PPRRGGBB, with rising positions");
  config.palette = palette.value_or(PaletteStops());
}

// The members whose defaults depend on others, so that the order of keys does not matter.
struct DependentMembers {
  void ApplyTo(DeviceConfig& config) const {
    constexpr size_t kDefaultMilliampsPerLed = 3;
    // Later Blinky builds have only `battery`, and charge at 100 mA when it is true.
    config.fast_charge = fast_charge.value_or(battery);
    if (has_current_limit || config.led_count() > kMostLeds) return;
    config.max_milliamps = std::max<size_t>(config.max_milliamps, kDefaultMilliampsPerLed * config.led_count());
  }

  std::optional<bool> fast_charge;
  bool battery = false;
  bool has_current_limit = false;
};

void ReadConfigMember(const JsonMember& member, DeviceConfig& config, DependentMembers& dependent,
                      TextWriter& problem) {
  if (member.key == "deviceId") ReadConfigText(member, config.id, problem);
  if (member.key == "deviceName") ReadConfigText(member, config.name, problem);
  if (member.key == "fastChargeEnabled") dependent.fast_charge = ReadConfigFlag(member, problem);
  if (member.key == "battery") dependent.battery = ReadConfigFlag(member, problem);
  if (member.key == "ledMapId") ReadConfigMapId(member, config, problem);
  if (member.key == "ledPalette") ReadConfigPalette(member, config, problem);
  if (member.key == "maxMilliamps") dependent.has_current_limit = true;
  const auto* field = std::ranges::find(kConfigNumbers, member.key, &ConfigNumber::key);
  if (field != kConfigNumbers.end()) ReadConfigNumber(*field, member.value, config, problem);
}

// Empty when the values, each within its range, also make sense.
std::string_view BrokenConfigRule(const DeviceConfig& config) {
  if (config.led_count() == 0 || config.led_count() > kMostLeds) return "ledWidth times ledHeight must be 1 to 1024";
  if (std::ranges::count(kThreeColourLedTypes, config.led_type) == 0) {
    return "ledType must be 82 (GRB), 6 (RGB), 9 (RBG), 161 (GBR), 88 (BRG) or 164 (BGR)";
  }
  if (config.wiring() == Wiring::kFourPanels && (config.width % 2 != 0 || config.height % 2 != 0)) {
    return "orientation 2 (four panels) needs an even ledWidth and ledHeight";
  }
  if (config.second_pin != 0 && config.second_pin == config.pin) return "ledPin2 must differ from ledPin";
  if (config.button_pin != 0 && (config.button_pin == config.pin || config.button_pin == config.second_pin)) {
    return "buttonPin must differ from ledPin and ledPin2";
  }
  if (config.max_milliamps <= config.led_count()) return "maxMilliamps must exceed the 1 mA that each dark LED draws";
  if (config.empty_millivolts >= config.full_millivolts) return "minVoltage must be below maxVoltage";
  if (config.critical_millivolts > config.low_millivolts) {
    return "criticalBatteryThreshold must not be above lowBatteryThreshold";
  }
  return {};
}

}  // namespace

// An odd number of LEDs has no halves, and stays on the first pin as it does under Blinky.
LedStrands DeviceConfig::strands() const {
  LedStrands result{static_cast<uint16_t>(led_count()), static_cast<uint8_t>(pin)};
  if (second_pin != 0 && led_count() % 2 == 0) result.second_pin = static_cast<uint8_t>(second_pin);
  return result;
}

ParsedDeviceConfig ParseDeviceConfig(std::string_view json) {
  ParsedDeviceConfig parsed;
  DeviceConfig config;
  DependentMembers dependent;
  JsonReader reader(json);
  while (const std::optional<JsonMember> member = reader.Next()) {
    ReadConfigMember(*member, config, dependent, parsed.problem);
    if (!parsed.problem.view().empty()) return parsed;
  }
  dependent.ApplyTo(config);
  parsed.bad_json = !reader.error().empty();
  parsed.problem.Text(parsed.bad_json ? reader.error() : BrokenConfigRule(config));
  if (parsed.problem.view().empty()) parsed.config = config;
  return parsed;
}

void WriteDeviceConfigMembers(JsonWriter& json, const DeviceConfig& config) {
  json.String("deviceId", config.id.view()).String("deviceName", config.name.view());
  for (const ConfigNumber& field : kConfigNumbers) field.Write(json.Key(field.key), config.*field.member);
  if (config.map_id) WriteHex(json.Key("ledMapId").Text("\""), *config.map_id, 8).Text("\"");
  if (config.palette.count > 0) {
    TextWriter& out = json.Key("ledPalette").Text("\"");
    for (size_t stop = 0; stop < config.palette.count; ++stop) WriteHex(out, config.palette.stops[stop], 8);
    out.Text("\"");
  }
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
