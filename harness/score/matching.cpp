#include "harness/score/matching.h"

#include <algorithm>
#include <cmath>

namespace tactus {

std::vector<double> SortedBeatTimes(const Events& events, bool only_downbeats) {
  std::vector<double> times_s;
  for (const BeatEvent& beat : events.beats) {
    if (!only_downbeats || beat.beat_in_bar == 1) times_s.push_back(beat.time_s);
  }
  std::ranges::sort(times_s);
  return times_s;
}

std::vector<EventMatch> MatchEvents(std::span<const double> labels_s, std::span<const double> events_s,
                                    double tolerance_s) {
  // Written as mir_eval compares, so that a pair exactly on the limit rounds the same way.
  const auto too_early = [&](size_t event, size_t label) { return labels_s[label] > events_s[event] + tolerance_s; };
  const auto too_late = [&](size_t event, size_t label) { return labels_s[label] < events_s[event] - tolerance_s; };
  const auto distance_s = [&](size_t event, size_t label) { return std::abs(events_s[event] - labels_s[label]); };

  // On a line, giving each label the earliest event it can take leaves the most for the rest.
  std::vector<EventMatch> matches;
  size_t event = 0;
  for (size_t label = 0; label < labels_s.size(); ++label) {
    while (event < events_s.size() && too_early(event, label)) ++event;
    if (event == events_s.size() || too_late(event, label)) continue;
    // A nearer event that no later label could use costs nothing, and tells the timing error more truly.
    while (event + 1 < events_s.size() && !too_late(event + 1, label) &&
           distance_s(event + 1, label) <= distance_s(event, label) &&
           (label + 1 == labels_s.size() || too_early(event + 1, label + 1))) {
      ++event;
    }
    matches.push_back({label, event++});
  }
  return matches;
}

double FMeasure(std::span<const double> labels_s, std::span<const double> events_s, double tolerance_s) {
  const size_t hits = MatchEvents(labels_s, events_s, tolerance_s).size();
  return hits == 0 ? 0 : 2 * static_cast<double>(hits) / static_cast<double>(labels_s.size() + events_s.size());
}

size_t NearestTime(std::span<const double> times_s, double time_s) {
  const auto after = std::ranges::lower_bound(times_s, time_s);
  if (after == times_s.begin()) return 0;
  const double before_s = *(after - 1);
  if (after != times_s.end() && *after - time_s < time_s - before_s) return after - times_s.begin();
  return std::ranges::lower_bound(times_s, before_s) - times_s.begin();
}

}  // namespace tactus
