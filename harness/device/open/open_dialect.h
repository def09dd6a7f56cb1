#pragma once

#include <string_view>

#include "harness/device/tactus/tactus_dialect.h"

namespace tactus {

// Anybody's firmware: the part of our console that docs/guides/any-firmware.md asks for, on a clock of its own choice.
class OpenDialect final : public TactusDialect {
 public:
  static constexpr std::string_view kName = "open";

  void Describe(Console& console, const DeviceStatus& status, DeviceInfo& device) const override;
  // Other firmware need not have `show`.
  Configuration ReadPrintedValues(Console& console, const DeviceInfo& /*device*/) const override {
    return AskSettings(console).values;
  }
  Configuration ReadSaved(Console& console, const DeviceInfo& device) const override;
  std::unique_ptr<Collector> MakeCollector(const DeviceInfo& device, StreamKind kind) const override;
};

}  // namespace tactus
