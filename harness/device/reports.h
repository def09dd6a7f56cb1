#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/device/commit.h"
#include "harness/device/setting_info.h"

namespace tactus {

class Console;

// The reply to `json info`. Stock v22 has only the first four.
struct DeviceStatus {
  std::string dialect;
  std::string build;
  std::string name;
  bool configured = false;
  std::string serial_number;
  Commit commit;
  std::optional<int> settings_version;
  bool simulated = false;
  std::optional<int> gain_lock;
  std::optional<uint32_t> uptime_ms;
  std::optional<uint32_t> overruns;
  std::optional<uint32_t> lines_dropped;
  bool captures_audio = false;
  bool loads_models = false;
  std::optional<uint32_t> clock_hz;
  std::vector<std::string> offers;  // the optional commands of the open dialect
};

// The reply to `json settings`. Of settings that share a name, only the first can be reached, and only it is kept.
struct SettingsReport {
  SettingsTable table;   // defaults and sweep values are empty where the device gave none
  Configuration values;  // floats with four decimals, or "nan"
};

// Both take any bytes, and give nothing unless the line holds such a reply.
std::optional<DeviceStatus> ParseStatusReply(std::string_view line);
std::optional<SettingsReport> ParseSettingsReply(std::string_view line);

// Both ask until they get one. They throw DeviceError, which says what was wrong with a reply that could not be read.
DeviceStatus AskStatus(Console& console);
SettingsReport AskSettings(Console& console);

}  // namespace tactus
