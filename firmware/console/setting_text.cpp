#include "firmware/console/setting_text.h"

#include <cmath>
#include <cstdint>
#include <string_view>

#include "firmware/base/json_writer.h"
#include "firmware/settings/table.h"

namespace tactus::fw {
namespace {

constexpr int kShownDecimals = 4;
constexpr float kShownStepsPerUnit = 10000;
// From here on a float has no fifth decimal to speak of.
constexpr float kLargestFineValue = 1000;

int32_t ShownSteps(float value) {
  return static_cast<int32_t>(value * kShownStepsPerUnit + (value < 0 ? -0.5F : 0.5F));
}

std::string_view JsonTypeName(const SettingSpec& spec) {
  if (spec.type == SettingType::kBool) return "bool";
  if (spec.type == SettingType::kChoice) return "choice";
  if (spec.type == SettingType::kFloat) return "float";
  return spec.max <= UINT8_MAX ? "uint8" : "uint16";
}

void StringUnlessEmpty(JsonWriter& json, std::string_view key, std::string_view value) {
  if (!value.empty()) json.String(key, value);
}

}  // namespace

void WriteValueAsText(TextWriter& out, const SettingSpec& spec, float value) {
  if (spec.type == SettingType::kBool) {
    out.Text(value != 0 ? "on" : "off");
  } else if (spec.type == SettingType::kChoice) {
    out.Text(spec.ChoiceName(value));
  } else if (spec.type == SettingType::kInteger) {
    out.Fixed(value, 0);
  } else {
    const float fraction = value - static_cast<float>(static_cast<int32_t>(value));
    out.Fixed(value, ShownSteps(fraction) % 10 == 0 ? kShownDecimals - 1 : kShownDecimals);
  }
}

void WriteValueAsJson(TextWriter& out, const SettingSpec& spec, float value) {
  if (spec.type == SettingType::kBool) {
    out.Text(value != 0 ? "true" : "false");
  } else if (spec.type == SettingType::kChoice) {
    out.Text("\"").Text(spec.ChoiceName(value)).Text("\"");
  } else {
    out.Fixed(value, spec.type == SettingType::kFloat ? kShownDecimals : 0);
  }
}

void WriteSettingLine(TextWriter& out, const SettingSpec& spec, float value) {
  WriteValueAsText(out.Text(spec.name).Text(" = "), spec, value);
  out.Text("  [").Text(spec.category).Text("]").EndLine();
}

void WriteSettingEntry(TextWriter& out, size_t index, float value) {
  const SettingSpec& spec = kSettingTable[index];
  const int decimals = spec.type == SettingType::kFloat ? kShownDecimals : 0;
  JsonWriter json(out);
  WriteValueAsJson(json.String("name", spec.name).Key("value"), spec, value);
  json.String("type", JsonTypeName(spec)).String("cat", spec.category);
  json.Fixed("min", spec.min, decimals).Fixed("max", spec.max, decimals);
  json.String("desc", spec.help).String("default", spec.default_text);
  StringUnlessEmpty(json, "unit", spec.unit);
  StringUnlessEmpty(json, "choices", spec.choices);
  StringUnlessEmpty(json, "trackers", spec.trackers);
  StringUnlessEmpty(json, "sweep", spec.sweep);
  StringUnlessEmpty(json, "needs", spec.needs);
  if (index >= kFirstLightSetting) json.Bool("light", true);
  json.Close();
}

float RoundToShownDecimals(float value) {
  return std::fabs(value) < kLargestFineValue ? static_cast<float>(ShownSteps(value)) / kShownStepsPerUnit : value;
}

}  // namespace tactus::fw
