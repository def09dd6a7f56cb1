#include "harness/device/fault.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/base/errors.h"

namespace tactus {
namespace {

constexpr std::array<std::string_view, 9> kFaultKindNames = {"",         "link",     "overrun", "clock", "microphone",
                                                             "settings", "playback", "replay",  "crash"};

}  // namespace

std::string_view FaultKindName(FaultKind kind) { return kFaultKindNames.at(static_cast<size_t>(kind)); }

FaultKind ParseFaultKind(std::string_view name) {
  const auto* found = std::ranges::find(kFaultKindNames, name);
  if (found == kFaultKindNames.end()) throw InputError(fmt::format("'{}' is not a kind of fault", name));
  return static_cast<FaultKind>(found - kFaultKindNames.begin());
}

}  // namespace tactus
