#pragma once

#include "harness/rig/rig.h"

namespace tactus {

// Throws InputError for options that no rig could take. OpenRig calls it.
void CheckRigOptions(const RigOptions& options);

}  // namespace tactus
