#include "harness/device/blinky/blinky_dialect.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/text.h"
#include "harness/device/blinky/blinky_clock.h"
#include "harness/device/blinky/detector_settings.h"
#include "harness/device/blinky/recognise.h"
#include "harness/device/blinky/v22_collector.h"

namespace tactus {
namespace {

// The builds that put their time in `json info` are those whose onsets upstream takes from TRANSIENT lines.
bool MarksOnsetsByTransients(const DeviceInfo& device) { return device.capabilities.answers_pings; }

}  // namespace

void BlinkyDialect::Describe(Console& console, const DeviceStatus& status, DeviceInfo& device) const {
  const bool bayesian = HasBayesianTracker(device.settings);
  device.clock_hz = 1000;
  device.capabilities = {.answers_pings = status.uptime_ms.has_value(),
                         .locks_gain = bayesian,
                         .saves_settings = true,
                         .needs_dtr_held = true,
                         .prints_values_whole = false,
                         .level_step = 0.01,
                         .autosave_delay_s = 5};
  const bool is_known = DescribeBlinkySettings(device);
  if (!bayesian) return;
  Configuration shown = ParseV22DetectorReplies(console.ExchangeFully(V22DetectorQueries()));
  for (SettingInfo setting : V22DetectorSettings()) {
    if (!shown.contains(setting.name) || device.found.contains(setting.name)) continue;
    if (!is_known) setting.default_value.clear();
    device.settings.push_back(std::move(setting));
  }
  device.found.merge(shown);
}

Configuration BlinkyDialect::ReadPrintedValues(Console& console, const DeviceInfo& device) const {
  Configuration printed = AskSettings(console).values;
  for (auto& [name, value] : printed) {
    if (value.find('.') != std::string::npos) value.pop_back();  // it sent three decimals, not four
  }
  if (HasBayesianTracker(device.settings)) {
    printed.merge(ParseV22DetectorReplies(console.ExchangeFully(V22DetectorQueries())));
  }
  return printed;
}

std::string BlinkyDialect::SetCommand(const std::string& name, const std::string& value) const {
  return V22SetCommand(name, value);
}

// When its check at boot rejects a stored value, it discards the device config as well.
std::optional<std::string> BlinkyDialect::WhyMustNotSave(const Configuration& values) const {
  constexpr double kLowestStoredBpmMax = 120;
  const auto number = [&](const std::string& name, double usual) {
    return values.contains(name) ? ParseNumber(values.at(name)).value_or(0) : usual;
  };
  const double bpm_min = number("bpmmin", 60);
  const double bpm_max = number("bpmmax", 200);
  if (bpm_max >= kLowestStoredBpmMax && bpm_min < bpm_max) return std::nullopt;
  return fmt::format(
      "with bpmmin={} and bpmmax={} saved, a stock device discards its settings and device config at boot", bpm_min,
      bpm_max);
}

Configuration BlinkyDialect::ReadSaved(Console& console, const DeviceInfo& device) const {
  console.ExchangeFully({"load"});
  return ReadPrintedValues(console, device);
}

// Only the stream shows the gain; `test lock hwgain` would tell it too, but locks it.
std::optional<int> BlinkyDialect::ReadGain(Console& console, const DeviceInfo& device) const {
  std::optional<int> gain;
  console.Ask("stream fast", [&](std::string_view line) {
    for (const Telemetry& record : ParseTelemetry(line).records) {
      if (const auto* audio = std::get_if<AudioRecord>(&record)) gain = std::lround(audio->hearing.gain);
    }
    return gain.has_value();
  });
  StopStream(console, device);
  return gain;
}

// One stream serves both kinds. Beside the levels, TRANSIENT lines show how late those are.
void BlinkyDialect::StartStream(Console& console, const DeviceInfo& device, StreamKind kind) const {
  if (MarksOnsetsByTransients(device) || kind == StreamKind::kLevels) {
    console.Expect("debug transient on", "OK debug transient on");
  }
  console.Expect("stream fast", "OK fast");
}

// `stream off` leaves the fast mode set.
void BlinkyDialect::StopStream(Console& console, const DeviceInfo& /*device*/) const {
  console.ExchangeFully({"stream off", "stream normal", "debug transient off"});
}

std::unique_ptr<Collector> BlinkyDialect::MakeCollector(const DeviceInfo& device, StreamKind kind) const {
  return std::make_unique<V22Collector>(V22Collector::Options{
      .keep_levels = kind == StreamKind::kLevels, .onsets_from_transients = MarksOnsetsByTransients(device)});
}

std::unique_ptr<ClockProbe> BlinkyDialect::MakeClockProbe(const DeviceInfo& device, StreamKind kind) const {
  // Each answer is as long as an audio line, so more of them would slow the loop that is being measured.
  constexpr double kPeriodSeconds = 0.25;
  constexpr double kCalibrationPeriodSeconds = 0.1;
  if (!device.capabilities.answers_pings) return std::make_unique<BlinkyClock>(std::nullopt);
  return std::make_unique<BlinkyClock>(kind == StreamKind::kLevels ? kCalibrationPeriodSeconds : kPeriodSeconds);
}

// v22 prints its help for the `device` command before many replies that have nothing to do with it.
void BlinkyDialect::TidyReply(const std::string& command, std::vector<std::string>& reply) const {
  constexpr ptrdiff_t kHelpLines = 5;
  if (command.starts_with("device")) return;
  const auto first = std::ranges::find(reply, "Device configuration commands:");
  if (reply.end() - first > kHelpLines) reply.erase(first, first + kHelpLines);
}

}  // namespace tactus
