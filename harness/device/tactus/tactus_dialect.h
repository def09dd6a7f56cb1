#pragma once

#include <string_view>

#include "harness/device/dialect.h"

namespace tactus {

// Our own firmware's console, as docs/reference/console.md describes it.
class TactusDialect : public Dialect {
 public:
  static constexpr std::string_view kName = "tactus";

  void Describe(Console& console, const DeviceStatus& status, DeviceInfo& device) const override;
  Configuration ReadPrintedValues(Console& console, const DeviceInfo& device) const override;
  Configuration ReadSaved(Console& console, const DeviceInfo& device) const override;
  void StartStream(Console& console, const DeviceInfo& device, StreamKind kind) const override;
  void StopStream(Console& console, const DeviceInfo& device) const override;
  std::unique_ptr<Collector> MakeCollector(const DeviceInfo& device, StreamKind kind) const override;
  std::unique_ptr<ClockProbe> MakeClockProbe(const DeviceInfo& device, StreamKind kind) const override;
};

}  // namespace tactus
