#include "harness/device/blinky/recognise.h"

#include <algorithm>
#include <array>

#include "harness/base/text.h"
#include "harness/device/blinky/known_builds.h"

namespace tactus {
namespace {

constexpr auto kBlinkyLightCategories = std::to_array<std::string_view>(
    {"fire", "firemusic", "fireorganic", "water", "lightning", "plasma", "audiovis", "effect"});

bool OffersSetting(const SettingsTable& offered, std::string_view name) {
  return std::ranges::find(offered, name, &SettingInfo::name) != offered.end();
}

bool OffersCategory(const SettingsTable& offered, std::string_view category) {
  return std::ranges::find(offered, category, &SettingInfo::category) != offered.end();
}

// One setting more or less means other code, and nearly always other defaults.
bool IsBuild(const SettingsTable& offered, std::span<const BlinkySetting> build) {
  const bool has_spectral = OffersCategory(offered, "spectral");  // v22's last addition, which changed no default
  const auto is_offered = [&](const BlinkySetting& known) {
    return OffersSetting(offered, known.name) || (known.category == "spectral" && !has_spectral);
  };
  const auto is_known = [&](const SettingInfo& setting) {
    return !setting.affects_hearing || FindBlinkySetting(build, setting.name) != nullptr;
  };
  return std::ranges::all_of(build, is_offered) && std::ranges::all_of(offered, is_known);
}

// v22 has two sets of defaults for three settings. A board with no config boots with the second, and `device upload`
// then saves them; `defaults` brings back the second set's time constants too. Either is the board as it came.
void ChooseV22Defaults(DeviceInfo& device) {
  const auto holds = [&](const char* name, double value) { return ParseNumber(device.found[name]) == value; };
  const bool lookahead = holds("lookahead", 50);
  const int signs = (lookahead ? 1 : 0) + (holds("peaktau", 2) ? 1 : 0) + (holds("releasetau", 5) ? 1 : 0);
  for (SettingInfo& setting : device.settings) {
    if (setting.name == "lookahead" && lookahead) setting.default_value = "50";
    if (setting.name == "peaktau" && signs >= 2) setting.default_value = "2";
    if (setting.name == "releasetau" && signs >= 2) setting.default_value = "5";
  }
}

}  // namespace

// A full table drops whatever is registered last, which may be the whole category `bayesian`. The beat score that goes
// with that tracker is registered before it.
bool HasBayesianTracker(const SettingsTable& offered) {
  const bool has_a_part = OffersCategory(offered, "bayesian") || OffersSetting(offered, "cbssalpha");
  return has_a_part && !OffersCategory(offered, "tracker");
}

bool DescribeBlinkySettings(DeviceInfo& device) {
  SettingsTable& table = device.settings;
  const bool bayesian = HasBayesianTracker(table);
  const std::span<const BlinkySetting> nearest = bayesian ? V22Settings() : NewestBlinkySettings();
  if (OffersSetting(table, "adaptivebandweight")) {
    std::erase_if(table, [](const SettingInfo& setting) { return setting.name == "adaptbandweight"; });  // an alias
  }
  for (SettingInfo& setting : table) {
    setting.affects_hearing = std::ranges::count(kBlinkyLightCategories, setting.category) == 0;
    if (!setting.affects_hearing || !bayesian) setting.storage = SettingInfo::Storage::kOnSet;
  }
  if (!IsBuild(table, nearest)) return false;
  for (SettingInfo& setting : table) {
    const BlinkySetting* known = FindBlinkySetting(nearest, setting.name);
    if (known == nullptr || !setting.affects_hearing) continue;
    setting.default_value = known->value;
    setting.sweep_values = Split(known->sweep, ',');
    setting.needs = known->needs;
    setting.storage = known->storage;
    setting.read_only_at_boot = setting.name == "bayesprior" || setting.name == "priorwidth";
    if (setting.read_only_at_boot) setting.help += kReadOnlyAtBootHelp;
  }
  if (bayesian) ChooseV22Defaults(device);
  return true;
}

}  // namespace tactus
