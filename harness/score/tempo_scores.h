#pragma once

#include <optional>
#include <span>
#include <vector>

#include "harness/score/events.h"

namespace tactus {

// The tempo of the nine sorted beats around a time; 0 more than a few seconds from any, or with fewer than two.
double LocalTempoBpm(std::span<const double> beats_s, double time_s);

// Tempo reports for a tracker that gives only beats.
std::vector<TempoSample> TempoFromBeats(std::span<const double> beats_s);

// The share of reports within 4 % of the labels' tempo times one of `ratios`. Reports away from the labels are left
// out, and no reports at all score 0.
double TempoAccuracy(std::span<const double> labels_s, std::span<const TempoSample> reports,
                     std::span<const double> ratios);

// The root mean square of the change in reported tempo from one second to the next.
std::optional<double> TempoJitterBpm(std::span<const TempoSample> reports);

}  // namespace tactus
