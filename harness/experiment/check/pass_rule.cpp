#include "harness/experiment/check/pass_rule.h"

#include <algorithm>
#include <cmath>

#include "harness/experiment/contest/guard_rails.h"
#include "harness/score/statistics/distributions.h"

namespace tactus {
namespace {

// The shares of one false alarm in a hundred. The rest is kept for scores that are far from normal.
constexpr double kLiveLossAlpha = 0.005;
constexpr RailCaution kLiveRailCaution = {.alpha = 0.001, .gross_harm = 12};
// With few tracks no t-test can be sure, so a collapse needs none. This is the loss on one track; noise falls with the
// root of their number.
constexpr double kCollapseOnOneTrack = 0.6;

}  // namespace

bool Harm::fails() const { return lost_too_much || std::ranges::any_of(guard_rails, &GuardRail::is_broken); }

Harm JudgeHarm(const Tally& tally, const Objective& objective, double max_loss, bool is_exact) {
  constexpr double kRounding = 1e-9;
  constexpr double kErrorsForFourInFive = 0.84;
  const Estimate gain = tally.Paired(objective.score, true).Difference(1, 0);
  Harm harm{-gain.mean > max_loss + kRounding,
            CheckGuardRails(tally, 1, 0, objective, is_exact ? RailCaution() : kLiveRailCaution),
            {}};
  if (is_exact || gain.count == 0) return harm;
  double beyond_noise = kCollapseOnOneTrack / std::sqrt(static_cast<double>(gain.count));
  const double error = gain.count > 1 ? gain.standard_error : 0;
  if (gain.count > 1)
    beyond_noise = std::min(beyond_noise, CriticalT(2 * kLiveLossAlpha, gain.degrees_of_freedom) * error);
  harm.lost_too_much = harm.lost_too_much && -gain.mean > beyond_noise;
  harm.detectable_loss = std::min(std::max(beyond_noise, max_loss) + kErrorsForFourInFive * error, 1.0);
  return harm;
}

}  // namespace tactus
