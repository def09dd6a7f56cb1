#include "harness/experiment/procedures/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/text.h"

namespace tactus {
namespace {

// The early looks of a sequential contest share this part of its alpha, and the last look has the rest.
constexpr double kEarlyLooksShare = 0.2;

double LastLookShare(const Contest& contest) { return contest.Looks().empty() ? 1 : 1 - kEarlyLooksShare; }

bool HasAllTrials(const Contest& contest, const Tally& tally, size_t candidate) {
  return std::ranges::all_of(contest.tracks.scored,
                             [&](size_t track) { return tally.Attempts(candidate, track) >= contest.TakesDue(); });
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

Verdict Judge(const Contest& contest, const Tally& tally) {
  const PairedScores scores = tally.Paired(contest.objective.score);
  Verdict verdict;
  std::vector<size_t> rivals;
  for (size_t candidate = 0; candidate < tally.candidates(); ++candidate) {
    verdict.gains.push_back(scores.Difference(candidate, contest.reference));
    verdict.dropped.push_back(contest.pace == Contest::Pace::kRace && candidate != contest.reference &&
                              !tally.IsInLatestRound(candidate) && !HasAllTrials(contest, tally, candidate));
    if (candidate != contest.reference) rivals.push_back(candidate);
  }
  std::ranges::stable_sort(rivals, std::greater(), [&](size_t rival) {
    return std::tuple(!verdict.dropped[rival], verdict.gains[rival].count > 0, verdict.gains[rival].mean);
  });
  verdict.leader = rivals.empty() ? contest.reference : rivals.front();
  verdict.is_complete = HasAllTrials(contest, tally, contest.reference) && HasAllTrials(contest, tally, verdict.leader);
  verdict.is_identical = ScoresAreIdentical(contest, tally);

  const double alpha_each = contest.alpha / std::max<size_t>(1, rivals.size());
  const size_t looks = contest.Looks().size();
  const double early_alpha = looks == 0 ? 0 : alpha_each * kEarlyLooksShare / looks;
  verdict.final_alpha = alpha_each * LastLookShare(contest);
  verdict.alpha = verdict.is_complete ? verdict.final_alpha : early_alpha;

  const auto differs = [&](size_t rival, double sign) {
    return verdict.gains[rival].mean * sign > 0 && verdict.gains[rival].PValue() < verdict.alpha;
  };
  const auto better = std::ranges::find_if(rivals, [&](size_t r) { return !verdict.dropped[r] && differs(r, 1); });
  if (better != rivals.end()) {
    verdict.winner = *better;
  } else if (!rivals.empty() && std::ranges::all_of(rivals, [&](size_t rival) { return differs(rival, -1); })) {
    verdict.winner = contest.reference;
  }
  return verdict;
}

Interval GainInterval(const Contest& contest, const Estimate& gain) {
  const Interval interval = gain.IntervalAt(kAlpha * LastLookShare(contest));
  return {std::max(interval.low, std::min(-1.0, gain.mean)), std::min(interval.high, std::max(1.0, gain.mean))};
}

std::string GainText(const Contest& contest, const Estimate& gain) {
  const Interval interval = GainInterval(contest, gain);
  return fmt::format("{:+.3f} {} (95 % interval {:+.3f} to {:+.3f})", gain.mean, contest.objective.label, interval.low,
                     interval.high);
}

std::string WhatWouldSettle(const Contest& contest, const Verdict& verdict) {
  const Estimate& gain = verdict.gains[verdict.leader];
  if (!verdict.is_complete && !contest.is_sequential()) return "The experiment is unfinished; resume it for a verdict.";
  if (gain.count < 2) {
    return fmt::format("A verdict needs valid scores on at least two tracks, and this has {}.", gain.count);
  }
  const Interval reach = gain.IntervalAt(verdict.final_alpha);
  const bool is_duel = contest.candidates.size() == 2;
  const bool none_can_gain = std::ranges::all_of(verdict.gains, [&](const Estimate& other) {
    return other.IntervalAt(verdict.final_alpha).high < kSmallestGain || &other == &verdict.gains[contest.reference];
  });
  if (none_can_gain && (!is_duel || reach.low > -kSmallestGain)) {
    return fmt::format("Any {} is under {}, so more plays would not pay.", is_duel ? "difference" : "gain",
                       kSmallestGain);
  }
  const double difference = std::max(kSmallestGain, is_duel ? std::abs(gain.mean) : gain.mean);
  const size_t tracks = std::max(gain.count + 1, TracksNeeded(difference, gain.deviation, verdict.final_alpha));
  return fmt::format("Showing a difference of {:.3f} would take about {} like these ({}), not {}.", difference,
                     Count(tracks, "track"), Count(tracks * contest.PlaysPerRound() * contest.repeats, "play"),
                     gain.count);
}

}  // namespace tactus
