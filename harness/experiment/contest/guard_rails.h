#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "harness/experiment/contest/tally.h"

namespace tactus {

// Phantom beats and tempo jitter; also beat F1 when it is not the objective.
std::vector<GuardRail> CheckGuardRails(const Tally& tally, size_t candidate, size_t reference,
                                       const Objective& objective);

// "phantom beats a minute from 0.00 to 9.00, ...", or nothing when no rail is broken.
std::string BrokenRailsText(const std::vector<GuardRail>& rails);

}  // namespace tactus
