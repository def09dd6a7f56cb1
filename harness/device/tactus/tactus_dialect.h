#pragma once

#include <string_view>

#include "harness/device/dialect.h"

namespace tactus {

// Our own firmware's console, as docs/reference/console.md describes it.
class TactusDialect : public Dialect {
 public:
  static constexpr std::string_view kName = "tactus";
  static constexpr Capabilities kCapabilities = {.answers_pings = true,
                                                 .resets_tracker = true,
                                                 .locks_gain = true,
                                                 .reports_gain_lock = true,
                                                 .saves_settings = true,
                                                 .shows_flash = true,
                                                 .has_our_defaults = true,
                                                 .reports_image_id = true,
                                                 .keeps_config_through_update = true,
                                                 .fills_in_config = true};

  void Describe(Console& console, const DeviceStatus& status, DeviceInfo& device) const override;
  Configuration ReadPrintedValues(Console& console, const DeviceInfo& device) const override;
  Configuration ReadSaved(Console& console, const DeviceInfo& device) const override;
  void StartStream(Console& console, const DeviceInfo& device, StreamKind kind) const override;
  void StopStream(Console& console, const DeviceInfo& device) const override;
  std::unique_ptr<Collector> MakeCollector(const DeviceInfo& device, StreamKind kind) const override;
  std::unique_ptr<ClockProbe> MakeClockProbe(const DeviceInfo& device, StreamKind kind) const override;
};

}  // namespace tactus
