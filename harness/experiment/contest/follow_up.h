#pragma once

#include <optional>
#include <string>

#include "harness/experiment/contest/standings.h"

// What to do about a contest that has no winner.

namespace tactus {

// To keep the reference if the tracks rule out a gain worth having, or else an open question. `reference` names it,
// as in "the default x=1", and `standing` says how the leader did. `again` is the spec that would repeat this contest.
Verdict VerdictWithoutWinner(const Setup& setup, const Contest& contest, const Standings& standings,
                             const std::string& reference, const std::string& standing, const ExperimentSpec& again);

// The comparison of two candidates on the rig and music of `spec`.
ExperimentSpec ComparisonSpec(const ExperimentSpec& spec, const Objective& objective, const Candidate& a,
                              const Candidate& b);

// The command that would run `spec`.
std::string CommandLineOf(const ExperimentSpec& spec);

}  // namespace tactus
