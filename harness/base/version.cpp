#include "harness/base/version.h"

#include <fmt/core.h>

namespace tactus {

std::string HarnessBuild() {
  if (HarnessCommit().empty()) return fmt::format("{} (commit unknown)", HarnessVersion());
  return fmt::format("{} (commit {}{})", HarnessVersion(), HarnessCommit(), HarnessIsDirty() ? ", dirty" : "");
}

}  // namespace tactus
