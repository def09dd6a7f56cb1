#include "harness/device/tactus/tactus_dialect.h"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/base/time.h"
#include "harness/base/json.h"
#include "harness/device/device_error.h"
#include "harness/device/tactus/event_collector.h"
#include "harness/device/tactus/numbered_pings.h"

namespace tactus {

void TactusDialect::Describe(Console& /*console*/, const DeviceStatus& status, DeviceInfo& device) const {
  device.clock_hz = fw::kSampleRateHz;
  device.capabilities = kCapabilities;
  device.capabilities.captures_audio = status.captures_audio;
  device.capabilities.loads_models = status.loads_models;
}

// This happens before every play, and the answer to `show` is a sixth as long as that to `json settings`.
Configuration TactusDialect::ReadPrintedValues(Console& console, const DeviceInfo& device) const {
  constexpr std::string_view kEquals = " = ";
  constexpr size_t kDecimals = 4;
  Configuration printed;
  for (const std::string& line : console.ExchangeFully({"show"})) {
    const size_t equals = line.find(kEquals), category = line.find("  [", equals);
    if (category == std::string::npos || !line.ends_with(']')) continue;
    std::string value = line.substr(equals + kEquals.size(), category - equals - kEquals.size());
    // It leaves out a last decimal of 0.
    if (const size_t point = value.find('.'); point != std::string::npos) value.resize(point + 1 + kDecimals, '0');
    printed[line.substr(0, equals)] = std::move(value);
  }
  const auto is_printed = [&](const SettingInfo& setting) { return printed.contains(setting.name); };
  return std::ranges::all_of(device.settings, is_printed) ? printed : Dialect::ReadPrintedValues(console, device);
}

Configuration TactusDialect::ReadSaved(Console& console, const DeviceInfo& /*device*/) const {
  for (const std::string& line : console.ExchangeFully({"json saved"})) {
    const Json reply = line.starts_with("{\"saved") ? Json::parse(line, nullptr, false) : Json();
    if (!reply.contains("saved")) continue;
    Configuration saved;
    for (const auto& [name, value] : reply.at("saved").items()) {
      if (value.is_string()) saved[name] = value.get<std::string>();
      if (value.is_boolean()) saved[name] = value.get<bool>() ? "on" : "off";
      if (value.is_number()) saved[name] = fmt::format("{}", value.get<double>());
    }
    return saved;
  }
  throw DeviceError("no answer to 'json saved'");
}

void TactusDialect::StartStream(Console& console, const DeviceInfo& /*device*/, StreamKind kind) const {
  const std::string word = kind == StreamKind::kEvents ? "events" : kind == StreamKind::kLevels ? "levels" : "capture";
  console.Expect("stream " + word, "OK " + word);
}

void TactusDialect::StopStream(Console& console, const DeviceInfo& /*device*/) const {
  console.ExchangeFully({"stream off"});
}

std::unique_ptr<Collector> TactusDialect::MakeCollector(const DeviceInfo& /*device*/, StreamKind /*kind*/) const {
  return std::make_unique<EventCollector>();
}

std::unique_ptr<ClockProbe> TactusDialect::MakeClockProbe(const DeviceInfo& /*device*/, StreamKind kind) const {
  constexpr double kPeriodSeconds = 0.05;
  constexpr double kCalibrationPeriodSeconds = 0.025;  // it is short, and every play inherits its error
  return std::make_unique<NumberedPings>(kind == StreamKind::kLevels ? kCalibrationPeriodSeconds : kPeriodSeconds);
}

}  // namespace tactus
