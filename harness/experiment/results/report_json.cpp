#include <fmt/core.h>

#include <algorithm>
#include <type_traits>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/experiment/results/report.h"

namespace tactus {
namespace {

template <typename T>
concept PlainJsonValue = std::is_arithmetic_v<T> || std::is_same_v<T, std::string> || std::is_same_v<T, SettingValue> ||
                         std::is_same_v<T, SettingValues> || std::is_same_v<T, ExperimentSpec>;

// Fields are not const here because the reader shares their lists.
class ReportWriter {
 public:
  template <typename T>
  static Json Write(T& value) {
    if constexpr (PlainJsonValue<T>) {
      return value;
    } else if constexpr (std::is_enum_v<T>) {
      return NamesOfValues(value).at(static_cast<size_t>(value));
    } else {
      ReportWriter writer;
      writer(value);
      return std::move(writer.object_);
    }
  }
  template <typename T>
  static Json Write(std::optional<T>& value) {
    return value ? Write(*value) : Json();
  }
  template <typename T>
  static Json Write(std::vector<T>& values) {
    Json list = Json::array();
    for (T& value : values) list.push_back(Write(value));
    return list;
  }
  static Json Write(Interval& interval) { return Json::array({interval.low, interval.high}); }

  void operator()(std::string_view name, auto& field) { object_[std::string(name)] = Write(field); }
  void operator()(auto& part) { Keys(*this, part); }

 private:
  Json object_ = Json::object();
};

class ReportReader {
 public:
  explicit ReportReader(const Json& object) : object_(object) {}

  template <typename T>
  static void Read(const Json& json, T& value) {
    if constexpr (PlainJsonValue<T>) {
      // JSON has no NaN, and writes null for it.
      if (!json.is_null()) json.get_to(value);
    } else if constexpr (std::is_enum_v<T>) {
      const auto names = NamesOfValues(value);
      const auto found = std::ranges::find(names, json.get<std::string>());
      if (found == names.end()) throw InputError(fmt::format("a stored report has the unknown word {}", json.dump()));
      value = static_cast<T>(found - names.begin());
    } else {
      ReportReader reader(json);
      reader(value);
    }
  }
  template <typename T>
  static void Read(const Json& json, std::optional<T>& value) {
    if (json.is_null()) return;
    value = T();
    Read(json, *value);
  }
  template <typename T>
  static void Read(const Json& json, std::vector<T>& values) {
    for (const Json& item : json) Read(item, values.emplace_back());
  }
  static void Read(const Json& json, Interval& interval) {
    Read(json.at(0), interval.low);
    Read(json.at(1), interval.high);
  }

  void operator()(std::string_view name, auto& field) {
    if (const auto found = object_.find(std::string(name)); found != object_.end()) Read(*found, field);
  }
  void operator()(auto& part) { Keys(*this, part); }

 private:
  const Json& object_;
};

}  // namespace

void to_json(Json& json, const SettingValue& value) {
  std::visit([&](const auto& held) { json = held; }, value.value);
}

void from_json(const Json& json, SettingValue& value) {
  if (json.is_boolean()) {
    value.value = json.get<bool>();
  } else if (json.is_number_integer()) {
    value.value = json.get<int64_t>();
  } else if (json.is_number()) {
    value.value = json.get<double>();
  } else {
    value.value = json.get<std::string>();
  }
}

void to_json(Json& json, const Duel& duel) {
  Duel copy = duel;
  json = ReportWriter::Write(copy);
}

void to_json(Json& json, const NextStep& step) {
  NextStep copy = step;
  json = ReportWriter::Write(copy);
}

void to_json(Json& json, const Training& training) {
  Training copy = training;
  json = ReportWriter::Write(copy);
}

void from_json(const Json& json, Training& training) { ReportReader::Read(json, training); }

void to_json(Json& json, const ExperimentReport& report) {
  ExperimentReport copy = report;
  json = ReportWriter::Write(copy);
}

ExperimentReport ReportFromJson(Kind kind, const Json& json) {
  ExperimentReport report = InfoOf(kind).blank_report();
  try {
    ReportReader::Read(json, report);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("the stored report is damaged ({}); 'harness rescore' writes it anew", error.what()));
  }
  return report;
}

Json ConfigurationJson(const SettingsTable& table, const Configuration& configuration) {
  return TypedValues(table, configuration);
}

}  // namespace tactus
