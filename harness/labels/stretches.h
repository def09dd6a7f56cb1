#pragma once

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

// Sorted, with those that touch or overlap joined.
inline std::vector<Window> MergeStretches(std::vector<Window> stretches) {
  std::ranges::sort(stretches, {}, &Window::start_s);
  std::vector<Window> merged;
  for (const Window& stretch : stretches) {
    if (merged.empty() || stretch.start_s > merged.back().end_s) merged.push_back(stretch);
    merged.back().end_s = std::max(merged.back().end_s, stretch.end_s);
  }
  return merged;
}

// Whether the time lies in one of the merged stretches, ends included, or within `margin_s` of one.
inline bool InStretches(std::span<const Window> stretches, double time_s, double margin_s = 0) {
  const auto next = std::ranges::lower_bound(stretches, time_s - margin_s, {}, &Window::end_s);
  return next != stretches.end() && next->start_s <= time_s + margin_s;
}

inline std::vector<double> TimesOutside(std::span<const double> times_s, std::span<const Window> stretches) {
  std::vector<double> outside_s;
  std::ranges::copy_if(times_s, std::back_inserter(outside_s),
                       [&](double time_s) { return !InStretches(stretches, time_s); });
  return outside_s;
}

}  // namespace tactus
