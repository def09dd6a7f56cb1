#include "harness/experiment/contest/standings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "harness/experiment/results/number_text.h"
#include "harness/score/statistics/betting.h"
#include "harness/score/statistics/skew.h"

namespace tactus {
namespace {

bool HasAllTrials(const Contest& contest, const Tally& tally, size_t candidate) {
  return std::ranges::all_of(contest.tracks.scored, [&](size_t track) {
    return tally.Attempts(candidate, track) >= contest.TakesDue() ||
           std::ranges::count(contest.tracks.rejected, track) > 0;
  });
}

bool ScoresAreIdentical(const Contest& contest, const Tally& tally) {
  const auto reference = tally.ByTrack(contest.reference, contest.objective.score);
  size_t compared = 0;
  for (size_t candidate = 0; candidate < tally.candidates(); ++candidate) {
    if (candidate == contest.reference) continue;
    for (const auto& [track, score] : tally.ByTrack(candidate, contest.objective.score)) {
      const auto theirs = reference.find(track);
      if (theirs == reference.end()) continue;
      if (std::abs(score - theirs->second) > 1e-9) return false;
      ++compared;
    }
  }
  return compared > 0;
}

}  // namespace

Standings Judge(const Contest& contest, const Tally& tally) {
  const PairedScores scores = contest.Paired(tally);
  Standings standings;
  std::vector<size_t> rivals;
  for (size_t candidate = 0; candidate < tally.candidates(); ++candidate) {
    standings.gains.push_back(scores.Difference(candidate, contest.reference));
    standings.dropped.push_back(contest.pace == Contest::Pace::kRace && candidate != contest.reference &&
                                !tally.IsInLatestRound(candidate) && !HasAllTrials(contest, tally, candidate));
    standings.differences.push_back(scores.Differences(candidate, contest.reference));
    standings.at_most.push_back(candidate == contest.reference ? 0 : MeanAtMost(standings.differences.back()));
    if (!standings.dropped.back()) standings.most_gain = std::max(standings.most_gain, standings.at_most.back());
    if (candidate != contest.reference) rivals.push_back(candidate);
  }
  std::ranges::stable_sort(rivals, std::greater(), [&](size_t rival) {
    return std::tuple(!standings.dropped[rival], standings.gains[rival].count > 0, standings.gains[rival].mean);
  });
  standings.leader = rivals.empty() ? contest.reference : rivals.front();
  standings.is_complete =
      HasAllTrials(contest, tally, contest.reference) && HasAllTrials(contest, tally, standings.leader);
  standings.is_identical = ScoresAreIdentical(contest, tally);

  const double alpha_each = contest.alpha / std::max<size_t>(1, rivals.size());
  const size_t looks = contest.Looks().size();
  const double early_alpha = looks == 0 ? 0 : alpha_each * kEarlyLooksShare / looks;
  standings.final_alpha = alpha_each * (looks == 0 ? 1 : 1 - kEarlyLooksShare);
  standings.alpha = standings.is_complete ? standings.final_alpha : early_alpha;

  const auto differs = [&](size_t rival, double sign) {
    const Estimate& gain = standings.gains[rival];
    if (gain.mean * sign <= 0 || gain.PValue() >= standings.alpha) return false;
    const std::vector<double>& gains = standings.differences[rival];
    const Interval interval = IntervalAllowingForSkew(gain, gains, standings.alpha);
    if (interval.low <= 0 && interval.high >= 0) return false;
    // The first few tracks may agree only because the rare ones that say otherwise have yet to come.
    return standings.is_complete || EvidenceBelow(sign > 0 ? Negated(gains) : gains, 0) * kAlpha >= 1;
  };
  const auto better = std::ranges::find_if(rivals, [&](size_t r) { return !standings.dropped[r] && differs(r, 1); });
  if (better != rivals.end()) {
    standings.winner = *better;
  } else if (!rivals.empty() && std::ranges::all_of(rivals, [&](size_t rival) { return differs(rival, -1); })) {
    standings.winner = contest.reference;
  }
  return standings;
}

Interval Standings::GainInterval(size_t candidate) const {
  const Estimate& gain = gains[candidate];
  const Interval interval = IntervalAllowingForSkew(gain, differences[candidate], final_alpha);
  return {std::max(interval.low, std::min(-1.0, gain.mean)), std::min(interval.high, std::max(1.0, gain.mean))};
}

std::string GainText(const Contest& contest, const Standings& standings, size_t candidate, double sign) {
  const Interval interval = standings.GainInterval(candidate);
  return fmt::format("{} {} (95 % interval {} to {})", SignedNumber(sign * standings.gains[candidate].mean),
                     contest.objective.label, SignedNumber(sign > 0 ? interval.low : -interval.high),
                     SignedNumber(sign > 0 ? interval.high : -interval.low));
}

std::string MostGainText(const Standings& standings) {
  return FixedNumber(std::ceil(std::max(0.0, standings.most_gain) * 100) / 100, 2);
}

std::vector<double> Negated(std::vector<double> differences) {
  for (double& difference : differences) difference = -difference;
  return differences;
}

}  // namespace tactus
