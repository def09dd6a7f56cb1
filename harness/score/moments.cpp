#include "harness/score/moments.h"

#include <algorithm>

#include "harness/labels/intervals.h"
#include "harness/labels/stretches.h"
#include "harness/score/matching.h"

namespace tactus {

std::vector<Moment> ScoreMoments(const Labels& labels, Window window, const Events& events) {
  const double from_s = window.start_s + kUnscoredLeadS;
  std::vector<Moment> moments;
  for (int i = 0; labels.beats_labelled && from_s + i * kMomentS < window.end_s; ++i)
    moments.push_back({{from_s + i * kMomentS, std::min(window.end_s, from_s + (i + 1) * kMomentS)}});
  if (moments.empty()) return moments;
  const auto moment_at = [&](double time_s) -> Moment& {
    return moments[std::min(moments.size() - 1, static_cast<size_t>((time_s - from_s) / kMomentS))];
  };
  const std::vector<double> reported_s = SortedBeatTimes(events);
  const std::vector<double> labels_s =
      TimesOutside(TimesBetween(labels.beats_s, from_s, window.end_s), labels.unscored);
  const std::vector<double> beats_s = TimesOutside(TimesBetween(reported_s, from_s, window.end_s), labels.unscored);
  for (const double time_s : labels_s) ++moment_at(time_s).misses;
  for (const double time_s : beats_s) ++moment_at(time_s).false_beats;
  for (const EventMatch& match : MatchEvents(labels_s, beats_s)) {
    ++moment_at(labels_s[match.label]).hits;
    --moment_at(labels_s[match.label]).misses;
    --moment_at(beats_s[match.event]).false_beats;
  }
  return moments;
}

}  // namespace tactus
