#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "harness/experiment/contest/contest.h"

// A winner is named by a paired t-test with Bonferroni's correction. That nothing gains much, and any early stop, must
// also hold for differences that are mostly zero and now and then huge, so those rest on score/statistics/betting.h.

namespace tactus {

// Once no candidate can gain more than this in F1, the advice is to keep the reference.
inline constexpr double kSmallGain = 0.05;
// The early looks of a sequential contest share this part of its alpha, and the last look has the rest.
inline constexpr double kEarlyLooksShare = 0.2;

// What the takes of a contest show.
struct Standings {
  // By candidate, over the reference: the mean gain, the gain on each track, and what the true gain is at most.
  std::vector<Estimate> gains;
  std::vector<std::vector<double>> differences;
  std::vector<double> at_most;
  std::vector<bool> dropped;
  // The greatest `at_most` among the rivals that stayed. It needs no correction: it is wrong only if the best one's is.
  double most_gain = 0;
  // The most promising candidate beside the reference; the reference when it is alone.
  size_t leader = 0;
  // A candidate that beat the reference, or the reference when it beat them all.
  std::optional<size_t> winner;
  // The p-value that one comparison had to beat, after the corrections for candidates and looks.
  double alpha = 0;
  double final_alpha = 0;     // the same for a contest that has run to its end
  bool is_complete = false;   // the reference and the leader have had all their trials
  bool is_identical = false;  // every candidate scored the same on every track

  // The intervals of all candidates hold together at 95 %, so the leader's holds although it was picked.
  Interval GainInterval(size_t candidate) const;
};

Standings Judge(const Contest& contest, const Tally& tally);

// "+0.034 F1 (95 % interval +0.011 to +0.057)". A `sign` of -1 gives the reference's gain over the candidate.
std::string GainText(const Contest& contest, const Standings& standings, size_t candidate, double sign = 1);

// "0.08": the most that any rival could gain, rounded up so that it stays true.
std::string MostGainText(const Standings& standings);

std::vector<double> Negated(std::vector<double> differences);

}  // namespace tactus
