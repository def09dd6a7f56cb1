#pragma once

#include <span>

#include "harness/base/json_fwd.h"
#include "harness/store/plays.h"

namespace tactus {

// Gives each entry of a play's takes `under_test`, the name of what sets it apart from the others of its stage, and
// `alike`, every take of the same on this track, itself included.
void AddTakeContexts(Database& database, ExperimentId id, std::span<const RecordedTake> takes, Json& entries);

}  // namespace tactus
