#include "harness/run/live/device_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/log.h"

namespace tactus {
namespace {

// False when the device lacks the setting.
bool NarrowToDevice(SettingInfo& setting, const DeviceInfo& device) {
  const auto own = std::ranges::find(device.settings, setting.name, &SettingInfo::name);
  if (own == device.settings.end() || own->type != setting.type) return false;
  setting.min = std::max(setting.min, own->min);
  setting.max = std::min(setting.max, own->max);
  const auto refused = [&](const std::string& value) {
    if (setting.type == SettingInfo::Type::kChoice) return std::ranges::count(own->choices, value) == 0;
    const double number = ValueToNumber(setting, value);
    return number < setting.min || number > setting.max;
  };
  if (refused(setting.default_value)) return false;
  std::erase_if(setting.choices, refused);
  std::erase_if(setting.sweep_values, refused);
  if (setting.sweep_values.empty()) setting.sweep_values = {setting.default_value};
  return true;
}

}  // namespace

SettingsTable CommonSettings(std::span<const DeviceInfo> devices) {
  const DeviceInfo& first = devices.front();
  for (const DeviceInfo& device : devices) {
    if (device.simulated != first.simulated) {
      throw InputError(fmt::format("only one of {} and {} is simulated; simulated and real results are never pooled",
                                   first.port, device.port));
    }
    if (device.build != first.build) {
      LogWarning(fmt::format(
          "{} runs build {} and {} runs {}; only their common settings are used, with the defaults of the first",
          first.id, first.build, device.id, device.build));
    }
  }
  SettingsTable common;
  for (SettingInfo setting : first.settings) {
    const auto has_it = [&](const DeviceInfo& device) { return NarrowToDevice(setting, device); };
    if (std::ranges::all_of(devices.subspan(1), has_it)) common.push_back(std::move(setting));
  }
  return common;
}

void CheckSameDevices(std::span<const DeviceInfo> original, std::span<const DeviceInfo> present) {
  for (const DeviceInfo& device : present) {
    const auto before = std::ranges::find(original, device.id, &DeviceInfo::id);
    if (before == original.end()) {
      throw InputError(fmt::format("{} on {} was not part of this experiment; name the original devices with --ports",
                                   device.id, device.port));
    }
    if (before->build != device.build) {
      throw InputError(
          fmt::format("{} ran build {} and now runs {}; its plays cannot be mixed, so start a new experiment",
                      device.id, before->build, device.build));
    }
  }
}

}  // namespace tactus
