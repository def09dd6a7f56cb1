#include "harness/simulation/blinky/v22_registry.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "harness/base/text.h"
#include "harness/device/blinky/detector_settings.h"
#include "harness/device/blinky/known_builds.h"

namespace tactus {
namespace {

std::string V22Printed(const SettingInfo& setting, double number) {
  if (setting.type == SettingInfo::Type::kBool) return number != 0 ? "on" : "off";
  const int decimals = setting.type != SettingInfo::Type::kFloat ? 0 : setting.name == "bandflux_gamma" ? 1 : 3;
  return fmt::format("{:.{}f}", number, decimals);
}

// As v22 reads it: a leading number will do.
std::optional<double> V22Number(const SettingInfo& setting, const std::string& text) {
  if (setting.type == SettingInfo::Type::kBool) {
    if (text == "1" || text == "on" || text == "true" || text == "yes") return 1;
    return text == "0" || text == "off" || text == "false" || text == "no" ? std::optional(0.0) : std::nullopt;
  }
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (end == text.c_str() || std::isnan(number)) return std::nullopt;
  return setting.type == SettingInfo::Type::kInteger ? std::trunc(number) : number;
}

std::string V22ListEntry(const SettingInfo& setting, double number) {
  const bool is_switch = setting.type == SettingInfo::Type::kBool;
  const char* type = is_switch ? "bool" : setting.type == SettingInfo::Type::kFloat ? "float" : "uint16";
  return fmt::format(R"({{"name":"{}","value":{},"type":"{}","cat":"{}","min":{},"max":{},"desc":"Simulated"}})",
                     setting.name, is_switch ? (number != 0 ? "true" : "false") : V22Printed(setting, number), type,
                     setting.category, is_switch ? "0" : V22Printed(setting, setting.min),
                     is_switch ? "1" : V22Printed(setting, setting.max));
}

SettingsTable ListedSettingsOf(StockBuild build) {
  using enum SettingInfo::Type;
  using enum SettingInfo::Storage;
  const std::span<const BlinkySetting> known = build < StockBuild::kApril ? V22Settings() : NewestBlinkySettings();
  std::vector<BlinkySetting> rows = {{"effect", "hueshift", kFloat, "0", 0, 1, kOnSet},
                                     {"effect", "huespeed", kFloat, "0", 0, 2, kOnSet}};
  rows.insert(rows.end(), known.begin(), known.end());
  if (build == StockBuild::kMarch) rows.push_back({"rhythm", "beatboundary", kBool, "on", 0, 1, kOnSave});
  SettingsTable table;
  for (BlinkySetting& row : rows) {
    if (build == StockBuild::kFull && row.category == "bayesian") break;
    if (build == StockBuild::kApril && row.category == "slots") continue;
    if (build == StockBuild::kMarch && row.name == "cbsstight") row.value = "8";
    if (build == StockBuild::kMarch && (row.name == "ft" || row.name == "ioi" || row.name == "odfmeansub")) {
      row.value = "off";
    }
    SettingInfo& setting = table.emplace_back();
    setting.name = row.name;
    setting.type = row.type;
    setting.min = row.min;
    setting.max = row.max;
    setting.default_value = row.value;
    setting.category = row.category;
    setting.storage = row.storage;
  }
  return table;
}

const SettingInfo* SettingNamed(const SettingsTable& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &SettingInfo::name);
  return found != table.end() ? &*found : nullptr;
}

}  // namespace

V22Registry::V22Registry(DeviceClient& firmware, StockBuild build)
    : firmware_(firmware), table_(ListedSettingsOf(build)) {
  Load();
}

const SettingInfo* V22Registry::Find(std::string_view name) const { return SettingNamed(table_, Lowercase(name)); }

std::string V22Registry::List(std::string_view category) const {
  std::vector<std::string> entries;
  for (const SettingInfo& setting : table_) {
    if (category.empty() || setting.category == category)
      entries.push_back(V22ListEntry(setting, Number(setting.name)));
  }
  return fmt::format(R"({{"settings":[{}]}})", Join(entries, ","));
}

std::string V22Registry::Get(const SettingInfo& setting) const {
  return fmt::format("{} = {}  [{}]", setting.name, V22Printed(setting, Number(setting.name)), setting.category);
}

std::string V22Registry::Set(const SettingInfo& setting, const std::string& text) {
  const std::optional<double> number = V22Number(setting, text);
  if (!number) return "Invalid value: " + text;
  Hold(setting, std::clamp(*number, setting.min, setting.max));
  return Get(setting);
}

void V22Registry::Load() {
  for (const SettingInfo& setting : table_) {
    const bool is_stored = setting.storage != SettingInfo::Storage::kNever;
    if (is_stored && flash_.contains(setting.name)) {
      Hold(setting, flash_.at(setting.name));
    } else if (is_stored || !values_.contains(setting.name)) {
      Hold(setting, ValueToNumber(setting, setting.default_value));
    }
  }
}

void V22Registry::Boot() {
  values_.clear();
  Load();
}

void V22Registry::RestoreDefaults() {
  for (const SettingInfo& setting : table_) Hold(setting, ValueToNumber(setting, setting.default_value));
  Hold(*Find("peaktau"), 2);  // even on v22, whose fresh flash has 1 and 3
  Hold(*Find("releasetau"), 5);
}

void V22Registry::EraseFlash() {
  flash_.clear();
  Load();
}

void V22Registry::Hold(const SettingInfo& setting, double number) {
  values_[setting.name] = number;
  const std::string name = setting.name == "activationthreshold" ? "musicthresh" : setting.name;
  if (const SettingInfo* ours = SettingNamed(firmware_.info().settings, name)) {
    firmware_.Command(fmt::format("set {} {}", name, ValueFromNumber(*ours, number)));
  }
}

void V22Detectors::Reset() {
  for (const SettingInfo& setting : V22DetectorSettings()) {
    values_[setting.name] = ValueToNumber(setting, setting.default_value);
  }
}

std::optional<std::vector<std::string>> V22Detectors::Set(const std::vector<std::string>& words) {
  const std::string name = words.size() == 3 ? words[0] + "_" + words[1] : words.front();
  const SettingInfo* setting = SettingNamed(V22DetectorSettings(), name);
  if (setting == nullptr) return std::nullopt;
  const double number = std::strtod(words.back().c_str(), nullptr);
  if (!(number >= setting->min && number <= setting->max)) {
    if (name == "bandflux_onsetdelta") return std::vector<std::string>();
    return std::vector{fmt::format("ERROR: Valid range {:.1f}-{:.1f}", setting->min, setting->max)};
  }
  const std::string value = ValueFromNumber(*setting, number);
  values_[name] = ValueToNumber(*setting, value);
  firmware_.Command(fmt::format("set {} {}", name, value));
  return std::vector{fmt::format("OK {}={}", name, V22Printed(*setting, values_[name]))};
}

std::optional<std::vector<std::string>> V22Detectors::Show(const std::string& word) const {
  if (const SettingInfo* setting = SettingNamed(V22DetectorSettings(), word)) {
    return std::vector{fmt::format("{}={}", word, V22Printed(*setting, values_.at(word)))};
  }
  std::vector<std::string> lines;
  for (const auto& [name, value] : values_) {
    const std::string last = name.substr(name.rfind('_') + 1);
    if (word == "ensemble" && name.starts_with("agree_")) {
      lines.push_back(fmt::format("  {} detector(s): {:.2f}", last, value));
    } else if (word == "detectors" && name.starts_with("detector_enable_")) {
      lines.push_back(fmt::format("{:<10}{:.2f}    {:.1f}    {:<9}0.000", last, values_.at("detector_weight_" + last),
                                  values_.at("detector_thresh_" + last), value != 0 ? "yes" : "no"));
    }
  }
  return lines.empty() ? std::nullopt : std::optional(lines);
}

}  // namespace tactus
