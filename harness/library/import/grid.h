#pragma once

#include "harness/labels/track.h"
#include "harness/library/import/collection.h"

namespace tactus {

// The beats of a grid over audio of `duration_s`, moved earlier by `late_s`. Throws InputError, with the cause alone,
// for a grid that makes no sense.
Labels LabelsFromGrid(const DjTrack& track, DjProgram program, double late_s, double duration_s);

}  // namespace tactus
