#include "harness/experiment/sweep/sweep_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/base/errors.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

std::vector<std::string> ExpandValueRange(std::string_view item, size_t most_values) {
  if (item.find(':') == std::string_view::npos) return {std::string(item)};
  std::vector<double> numbers;
  const std::vector<std::string> parts = Split(item, ':');
  for (const std::string& part : parts) {
    if (const auto number = ParseNumber(part)) numbers.push_back(*number);
  }
  if (parts.size() != 3 || numbers.size() != 3 || numbers[0] > numbers[1] || numbers[2] <= 0) {
    throw InputError(fmt::format("--values: '{}' is not LOW:HIGH:STEP with LOW up to HIGH and STEP above 0", item));
  }
  const double steps = std::floor((numbers[1] - numbers[0]) / numbers[2] + 1e-9);
  if (steps >= most_values) {
    throw InputError(fmt::format("--values: '{}' has more values than the limit of {}", item, most_values));
  }
  std::vector<std::string> values;
  for (int step = 0; step <= steps; ++step) {
    values.push_back(fmt::format("{}", std::round((numbers[0] + step * numbers[2]) * 1e9) / 1e9));
  }
  return values;
}

// By setting name; the empty name holds the items for all the others.
std::map<std::string, std::vector<std::string>> ItemsBySetting(const SettingList& settings,
                                                               std::span<const std::string> items) {
  std::map<std::string, std::vector<std::string>> by_setting;
  std::string name;
  for (std::string_view item : items) {
    if (const size_t equals = item.find('='); equals != std::string_view::npos) {
      name = Lowercase(Trim(item.substr(0, equals)));
      item.remove_prefix(equals + 1);
      if (std::ranges::none_of(settings, [&](const SettingInfo* s) { return Lowercase(s->name) == name; })) {
        throw InputError(
            fmt::format("--values: '{}' is not being swept.{}", name, DidYouMean(name, NamesOf(settings))));
      }
    }
    by_setting[name].emplace_back(item);
  }
  return by_setting;
}

std::vector<std::string> OrderedValues(const SettingInfo& setting, std::span<const std::string> items,
                                       const std::string& reference, size_t most_values) {
  std::map<double, std::string> by_number = {{ValueToNumber(setting, reference), reference}};
  for (const std::string& item : items) {
    for (const std::string& text : ExpandValueRange(item, most_values)) {
      const std::string value = CanonicalValue(setting, text);
      by_number.try_emplace(ValueToNumber(setting, value), value);
    }
    if (by_number.size() > most_values) {
      throw InputError(fmt::format("--values: {} has more values than the limit of {}", setting.name, most_values));
    }
  }
  std::vector<std::string> values;
  values.reserve(by_number.size());
  for (const auto& [number, value] : by_number) values.push_back(value);
  return values;
}

}  // namespace

std::vector<std::vector<std::string>> ReadSweepValues(const SettingList& settings, std::span<const std::string> items,
                                                      const Configuration& baseline, size_t most_values) {
  const auto by_setting = ItemsBySetting(settings, items);
  std::vector<std::vector<std::string>> values;
  for (const SettingInfo* setting : settings) {
    auto given = by_setting.find(Lowercase(setting->name));
    if (given == by_setting.end()) given = by_setting.find("");
    values.push_back(OrderedValues(*setting, given == by_setting.end() ? setting->sweep_values : given->second,
                                   ValueIn(baseline, *setting), most_values));
  }
  return values;
}

}  // namespace tactus
