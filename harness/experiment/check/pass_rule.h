#pragma once

#include <optional>
#include <vector>

#include "harness/experiment/contest/tally.h"

// When a check fails. Where the same sound comes again there is no noise, and the mean loss is held against the limit
// as it is. On a live rig it must also stand out from the noise, by a one-sided paired t-test over tracks.
// docs/reference/statistics.md has the error rates.

namespace tactus {

struct Harm {
  bool lost_too_much = false;
  std::vector<GuardRail> guard_rails;
  std::optional<double> detectable_loss;  // on a live rig: the loss that would be found four times in five

  bool fails() const;
};

// Candidate 0 of the tally is the baseline, and candidate 1 what was measured now.
Harm JudgeHarm(const Tally& tally, const Objective& objective, double max_loss, bool is_exact);

}  // namespace tactus
