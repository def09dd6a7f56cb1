#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "harness/score/statistics/paired_scores.h"

// Analyses of variance.

namespace tactus {

// Variances of one configuration's score. Each is empty when the design cannot show it.
struct VarianceComponents {
  std::optional<double> device;
  std::optional<double> track;
  std::optional<double> device_by_track;  // needs repeats
  std::optional<double> repeat;           // needs repeats
  std::optional<double> unexplained;      // the last two together, which one repeat already shows
};

// A two-way random-effects analysis, on the tracks that every device has a score for.
VarianceComponents SplitVariance(std::span<const Observation> observations);

struct Interaction {
  double size = 0;  // root mean square of what the factors' separate effects leave unexplained
  double p_value = 1;
};

// Each row is one track's scores on a full grid with these numbers of `levels`, the last factor changing fastest.
Interaction TestInteraction(std::span<const std::vector<double>> rows, std::span<const size_t> levels);

}  // namespace tactus
