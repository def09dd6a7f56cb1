#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/harness/experiment/synthetic_rig.h"

namespace tactus::testing {

// How real scores are made into values with a known truth. Their differences are mostly zero, with rare jumps.
enum class Resampling : uint8_t {
  kShuffled,  // on each track, every value is one of the measured configurations, drawn anew
  kCentred,   // every value is one measured configuration less its mean gain, and so keeps its skew
};

// Makes each of the rig's tracks one of those in real_scores.txt, drawn with replacement. `gains` is added by the value
// of the setting `count`, the first being for a configuration without it. Odd and even seeds use different trackers.
void UseRealScores(SyntheticRig& rig, Resampling resampling, const std::vector<double>& gains);

// The defaults, then count=11, count=12...
std::vector<Candidate> CountedValues(size_t values);
size_t ValueNumber(const Configuration& configuration);

}  // namespace tactus::testing
