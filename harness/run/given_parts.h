#pragma once

#include "harness/experiment/procedure.h"
#include "harness/library/follow_tracks.h"
#include "harness/store/database.h"

// What a spec names besides its rig and music: images, outside programs and a baseline.

namespace tactus {

// For an experiment that has not begun: reads and checks them, and makes the spec a replay if only that can run them.
// A check gets its baseline's conditions and tracks. Throws InputError.
void ReadGivenParts(Database& database, Setup& setup);

// A setup that a runner has made from the spec alone, with those parts.
Setup WithGivenParts(Setup made, const Setup& given);

// A check keeps its baseline's labels, so its report names the tracks that have others today. `today` follows its
// tracks.
void RemarkOnBaselineLabels(Setup& check, const std::vector<FollowedTrack>& today);

}  // namespace tactus
