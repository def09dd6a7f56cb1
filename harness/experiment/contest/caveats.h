#pragma once

#include <string>
#include <vector>

#include <optional>
#include "harness/experiment/procedure.h"

// What a reader must know about the music and the rig before trusting a result.

namespace tactus {

// For every report: who made the labels, and which tracks were skipped.
std::vector<std::string> MusicNotes(const Setup& setup);

struct BuildOnRig {
  std::string build;
  std::vector<std::string> devices;
};

// In the order of the devices. A capture counts as one: its takes are valid only if they are what this build would do.
std::vector<BuildOnRig> BuildsOnRig(const Setup& setup);
// For a report that cannot keep them apart.
std::optional<std::string> MixedBuildsNote(const Setup& setup);

// For a contest between these configurations: what its guard rails and labels cannot vouch for.
std::vector<std::string> ContestCaveats(const Setup& setup, const std::vector<Candidate>& candidates,
                                        const std::vector<GuardRail>& rails);

}  // namespace tactus
