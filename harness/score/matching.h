#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "harness/score/events.h"

namespace tactus {

inline constexpr double kBeatToleranceS = 0.07;
inline constexpr double kOnsetToleranceS = 0.05;
// The start of every window, in which a tracker may settle, is not scored.
inline constexpr double kUnscoredLeadS = 5;

// Indices of a label and of the event that hit it.
struct EventMatch {
  size_t label = 0;
  size_t event = 0;
};

// As many one-to-one pairs within the tolerance as there can be, in order. Both lists are sorted. Labels left over
// are misses, and events left over are false.
std::vector<EventMatch> MatchEvents(std::span<const double> labels_s, std::span<const double> events_s,
                                    double tolerance_s = kBeatToleranceS);

// 0 when either list is empty.
double FMeasure(std::span<const double> labels_s, std::span<const double> events_s,
                double tolerance_s = kBeatToleranceS);

// The index of the sorted time nearest to `time_s`, and the first of them in a tie. There must be at least one.
size_t NearestTime(std::span<const double> times_s, double time_s);

// Sorted again, because a device that predicts may correct itself backwards.
std::vector<double> SortedBeatTimes(const Events& events, bool only_downbeats = false);

}  // namespace tactus
