#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/experiment/procedures/tally.h"

namespace tactus {

// A score that a winner must not spoil. Both means are over the tracks that gave it to both sides.
struct GuardRail {
  std::string_view name;
  std::string_view label;
  std::optional<double> reference;  // empty when no track measures it
  std::optional<double> candidate;
  bool is_broken = false;
};

// Phantom beats and tempo jitter; also beat F1 when it is not the objective.
std::vector<GuardRail> CheckGuardRails(const Tally& tally, size_t candidate, size_t reference,
                                       const Objective& objective);

// " It breaks a guard rail: ...", or nothing.
std::string BrokenRailsText(const std::vector<GuardRail>& rails);

}  // namespace tactus
