#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "harness/experiment/procedures/contest.h"

namespace tactus {

// A smaller gain in F1 is not worth more plays.
inline constexpr double kSmallestGain = 0.02;

// What the takes of a contest show.
struct Verdict {
  std::vector<Estimate> gains;  // by candidate, over the reference
  std::vector<bool> dropped;
  // The most promising candidate beside the reference; the reference when it is alone.
  size_t leader = 0;
  // A candidate that beat the reference, or the reference when it beat them all.
  std::optional<size_t> winner;
  // The p-value that one comparison had to beat, after the corrections for candidates and looks.
  double alpha = 0;
  double final_alpha = 0;     // the same for a contest that has run to its end
  bool is_complete = false;   // the reference and the leader have had all their trials
  bool is_identical = false;  // every candidate scored the same on every track
};

Verdict Judge(const Contest& contest, const Tally& tally);

// "+0.034 F1 (95 % interval +0.011 to +0.057)". The interval allows for looks, but not for candidates.
std::string GainText(const Contest& contest, const Estimate& gain);
Interval GainInterval(const Contest& contest, const Estimate& gain);

// A sentence on what it would take to settle a contest that has no winner.
std::string WhatWouldSettle(const Contest& contest, const Verdict& verdict);

}  // namespace tactus
