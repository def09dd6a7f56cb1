#pragma once

#include <memory>

#include "harness/rig/rig.h"

namespace tactus {

// Real speakers and devices on serial ports. The speakers are claimed at the first play. `memory` is used only within
// calls to the rig, on the caller's thread, and by its destructor.
std::unique_ptr<Rig> OpenLiveRig(const RigOptions& options, RigMemory& memory);

}  // namespace tactus
