#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace tactus {

// The gaps between sorted times.
inline std::vector<double> Intervals(std::span<const double> times_s) {
  std::vector<double> intervals_s;
  for (size_t i = 1; i < times_s.size(); ++i) intervals_s.push_back(times_s[i] - times_s[i - 1]);
  return intervals_s;
}

// From 600 to 10 BPM. Times that are typically closer or farther apart are not beats in seconds.
inline constexpr double kShortestBeatIntervalS = 0.1;
inline constexpr double kLongestBeatIntervalS = 6;

// The median gap between sorted times, passing over repeats; 0 when there is none.
inline double TypicalInterval(std::span<const double> times_s) {
  std::vector<double> intervals_s = Intervals(times_s);
  std::erase(intervals_s, 0);
  std::ranges::sort(intervals_s);
  return intervals_s.empty() ? 0 : intervals_s[intervals_s.size() / 2];
}

// The tempo of sorted beats, or 0 when they have none. The median passes over missed and extra beats, and the mean
// of the intervals near it undoes the rounding of times to a tracker's frames.
inline double TempoBpm(std::span<const double> beats_s) {
  std::vector<double> intervals_s = Intervals(beats_s);
  if (intervals_s.empty()) return 0;
  // An actual interval, because the mean of the middle two may be near neither.
  std::ranges::sort(intervals_s);
  const double median_s = intervals_s[intervals_s.size() / 2];
  double sum_s = 0;
  double count = 0;
  for (const double interval_s : intervals_s) {
    if (std::abs(interval_s - median_s) > 0.2 * median_s) continue;
    sum_s += interval_s;
    ++count;
  }
  return sum_s > 0 ? 60 * count / sum_s : 0;
}

// Those of the sorted times that lie from `from_s` to `to_s`, both included.
inline std::span<const double> TimesBetween(std::span<const double> times_s, double from_s, double to_s) {
  const auto first = std::lower_bound(times_s.begin(), times_s.end(), from_s);
  return {first, std::upper_bound(first, times_s.end(), to_s)};
}

}  // namespace tactus
