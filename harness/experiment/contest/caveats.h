#pragma once

#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// What a reader must know about the music before trusting a result.

namespace tactus {

// For every report: who made the labels, and which tracks were skipped.
std::vector<std::string> MusicNotes(const Setup& setup);

// For a contest between these configurations: what its guard rails and labels cannot vouch for.
std::vector<std::string> ContestCaveats(const Setup& setup, const std::vector<Candidate>& candidates,
                                        const std::vector<GuardRail>& rails);

}  // namespace tactus
