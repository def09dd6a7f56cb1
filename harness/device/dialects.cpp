#include <fmt/core.h>

#include "harness/device/blinky/blinky_dialect.h"
#include "harness/device/device_error.h"
#include "harness/device/open/open_dialect.h"
#include "harness/device/tactus/tactus_dialect.h"

namespace tactus {

const Dialect& FindDialect(const std::string& name) {
  static const TactusDialect kTactus;
  static const BlinkyDialect kBlinky;
  static const OpenDialect kOpen;
  if (name == TactusDialect::kName) return kTactus;
  if (name == BlinkyDialect::kName) return kBlinky;
  if (name == OpenDialect::kName) return kOpen;
  throw DeviceError(fmt::format(R"(its 'json info' names the dialect '{}'; firmware of your own says "dialect":"{}")",
                                name, OpenDialect::kName));
}

Capabilities CapabilitiesOfDialect(const std::string& dialect) {
  return dialect == TactusDialect::kName ? TactusDialect::kCapabilities : Capabilities();
}

}  // namespace tactus
