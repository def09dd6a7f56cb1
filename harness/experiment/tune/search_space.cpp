#include "harness/experiment/tune/search_space.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace tactus {
namespace {

constexpr int kStepsInSuggestedSpan = 14;
constexpr int kStepsOutsideSuggestedSpan = 3;  // on each side

void AddRoundSteps(double low, double high, int steps, std::set<double>& numbers) {
  if (high <= low) return;
  const double step = (high - low) / steps;
  const double grain = std::pow(10, std::floor(std::log10(step / 2)));
  for (int i = 1; i < steps; ++i) numbers.insert(std::round((low + i * step) / grain) * grain);
}

std::set<double> NumbersToSearch(const SettingInfo& setting) {
  std::set<double> knots = {ValueToNumber(setting, setting.default_value)};
  for (const std::string& value : setting.sweep_values) knots.insert(ValueToNumber(setting, value));
  if (knots.size() == 1) knots.insert({setting.min, setting.max});
  std::set<double> numbers = knots;
  const int steps = static_cast<int>(std::ceil(kStepsInSuggestedSpan / std::max(1.0, knots.size() - 1.0)));
  for (auto knot = std::next(knots.begin()); knot != knots.end(); ++knot) {
    AddRoundSteps(*std::prev(knot), *knot, steps, numbers);
  }
  AddRoundSteps(setting.min, *knots.begin(), kStepsOutsideSuggestedSpan, numbers);
  AddRoundSteps(*knots.rbegin(), setting.max, kStepsOutsideSuggestedSpan, numbers);
  numbers.insert({setting.min, setting.max});
  return numbers;
}

std::vector<std::string> ValuesToSearch(const SettingInfo& setting, const std::string& start) {
  if (setting.type == SettingInfo::Type::kChoice) return setting.choices;
  if (setting.type == SettingInfo::Type::kBool) return {"off", "on"};
  std::map<double, std::string> by_number;
  const auto add = [&](const std::string& value) { by_number.try_emplace(ValueToNumber(setting, value), value); };
  add(setting.default_value);
  add(start);
  for (const double number : NumbersToSearch(setting)) add(ValueFromNumber(setting, number));
  std::vector<std::string> values;
  values.reserve(by_number.size());
  for (const auto& [number, value] : by_number) values.push_back(value);
  return values;
}

}  // namespace

SearchSpace::SearchSpace(const SettingsTable& table, SettingList settings, Configuration baseline, double least_errors)
    : table_(table), settings_(std::move(settings)), baseline_(std::move(baseline)), least_errors_(least_errors) {
  for (const SettingInfo* setting : settings_)
    values_.push_back(ValuesToSearch(*setting, ValueIn(baseline_, *setting)));
}

std::vector<Factor> SearchSpace::Factors() const {
  std::vector<Factor> factors;
  factors.reserve(settings_.size());
  for (size_t i = 0; i < settings_.size(); ++i) {
    factors.push_back({values_[i].size(), settings_[i]->type != SettingInfo::Type::kChoice});
  }
  return factors;
}

Configuration SearchSpace::ConfigurationAt(const Levels& levels) const {
  Configuration changes;
  for (size_t i = 0; i < settings_.size(); ++i) changes[settings_[i]->name] = values_[i][levels[i]];
  return Overlay(table_, baseline_, changes);
}

Levels SearchSpace::LevelsOf(const Configuration& configuration) const {
  Levels levels;
  for (size_t i = 0; i < settings_.size(); ++i) {
    const auto number = [&](const std::string& value) { return ValueToNumber(*settings_[i], value); };
    const auto level = std::ranges::lower_bound(values_[i], number(ValueIn(configuration, *settings_[i])), {}, number);
    levels.push_back(std::min<size_t>(level - values_[i].begin(), values_[i].size() - 1));
  }
  return levels;
}

Configuration SearchSpace::Best(const ResponseSurface& surface) const {
  const Levels defaults = LevelsOf({});
  Levels best = surface.Peak(LevelsOf(baseline_));
  for (size_t i = 0; i < settings_.size(); ++i) {
    Levels plainer = best;
    plainer[i] = defaults[i];
    const ResponseSurface::Gain gain = surface.GainOver(best, plainer);
    if (gain.mean < least_errors_ * gain.standard_error || WhyInert(table_, *settings_[i], ConfigurationAt(best)))
      best = plainer;
  }
  return ConfigurationAt(best);
}

}  // namespace tactus
