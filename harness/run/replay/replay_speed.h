#pragma once

#include "harness/experiment/procedure.h"

namespace tactus {

// How long this machine takes over one replayed play. It is timed, for some hundredths of a second, on these
// candidates, since trackers differ and so does what they can share.
double EstimateReplaySeconds(const Setup& setup, std::span<const Candidate> typical);

}  // namespace tactus
