#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// From what an experiment left open to what the user can do about it.

namespace tactus {

// The music that a further experiment could have.
struct MusicSupply {
  size_t library_tracks = 0;
  // Of a replay: all the tracks of its capture, and the ports on which that was made.
  size_t capture_tracks = 0;
  std::vector<std::string> capture_ports = {};
};

// Every open question gets a step: one experiment for all that the supply can decide, songs to add for those that it
// cannot, or the reason to let it be.
void PlanNextSteps(const Setup& setup, const MusicSupply& supply, Verdict& verdict);

// As opposed to selected for the sake of a setting, or held fixed with --set.
bool WasTrackerUnderTest(const Setup& setup, const ExperimentReport& report);
// Whether its best is anything but what the firmware has by default.
bool HasSomethingToPromote(const Setup& setup, const ExperimentReport& report);

}  // namespace tactus
