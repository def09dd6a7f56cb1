#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/contest/tally.h"

namespace tactus {

// What it takes to break a rail, beside harm past its allowance.
struct RailCaution {
  double alpha = kAlpha;  // of a one-sided test over tracks
  // Harm on one or two tracks never passes that test, so this many times the allowance needs none.
  double gross_harm = 3;
};

// Phantom beats and tempo jitter; also beat F1, unless the objective is that or forgives some of it.
std::vector<GuardRail> CheckGuardRails(const Tally& tally, size_t candidate, size_t reference,
                                       const Objective& objective, const RailCaution& caution = {});

// One of those rails, on pairs of scores that are no takes.
GuardRail CheckGuardRail(ScoreMember score, std::span<const double> before, std::span<const double> after);

// "phantom beats a minute from 0.00 to 9.00, ...", or nothing when no rail is broken.
std::string BrokenRailsText(const std::vector<GuardRail>& rails);

}  // namespace tactus
