#pragma once

#include <string_view>

#include "harness/device/dialect.h"

namespace tactus {

// The console of Blinky Time's own firmware, from v22 to the newest build. docs/guides/v22.md lists its ways.
class BlinkyDialect final : public Dialect {
 public:
  static constexpr std::string_view kName = "v22";  // for every build, since results were stored under it

  void Describe(Console& console, const DeviceStatus& status, DeviceInfo& device) const override;
  Configuration ReadPrintedValues(Console& console, const DeviceInfo& device) const override;
  std::string SetCommand(const std::string& name, const std::string& value) const override;
  std::optional<std::string> WhyMustNotSave(const Configuration& values) const override;
  Configuration ReadSaved(Console& console, const DeviceInfo& device) const override;
  std::optional<int> ReadGain(Console& console, const DeviceInfo& device) const override;
  void StartStream(Console& console, const DeviceInfo& device, StreamKind kind) const override;
  void StopStream(Console& console, const DeviceInfo& device) const override;
  std::unique_ptr<Collector> MakeCollector(const DeviceInfo& device, StreamKind kind) const override;
  std::unique_ptr<ClockProbe> MakeClockProbe(const DeviceInfo& device, StreamKind kind) const override;
  void TidyReply(const std::string& command, std::vector<std::string>& reply) const override;
};

}  // namespace tactus
