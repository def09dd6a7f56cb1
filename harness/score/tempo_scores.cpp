#include "harness/score/tempo_scores.h"

#include <algorithm>
#include <cmath>

#include "harness/labels/intervals.h"
#include "harness/score/matching.h"

namespace tactus {

double LocalTempoBpm(std::span<const double> beats_s, double time_s) {
  constexpr size_t kBeatsEitherSide = 4;
  constexpr double kFarthestBeatS = 2;
  if (beats_s.empty()) return 0;
  const size_t nearest = NearestTime(beats_s, time_s);
  if (std::abs(beats_s[nearest] - time_s) > kFarthestBeatS) return 0;
  const size_t first = nearest - std::min(nearest, kBeatsEitherSide);
  return TempoBpm(beats_s.subspan(first, std::min(nearest + kBeatsEitherSide + 1, beats_s.size()) - first));
}

std::vector<TempoSample> TempoFromBeats(std::span<const double> beats_s) {
  std::vector<TempoSample> reports;
  for (const double time_s : beats_s) reports.push_back({.time_s = time_s, .bpm = LocalTempoBpm(beats_s, time_s)});
  return reports;
}

double TempoAccuracy(std::span<const double> labels_s, std::span<const TempoSample> reports,
                     std::span<const double> ratios) {
  constexpr double kTolerance = 0.04;
  double judged = 0;
  double right = 0;
  for (const TempoSample& report : reports) {
    const double labelled_bpm = LocalTempoBpm(labels_s, report.time_s);
    if (labelled_bpm == 0) continue;
    ++judged;
    const auto agrees = [&](double ratio) { return std::abs(report.bpm / (ratio * labelled_bpm) - 1) <= kTolerance; };
    if (std::ranges::any_of(ratios, agrees)) ++right;
  }
  return judged > 0 ? right / judged : 0;
}

std::optional<double> TempoJitterBpm(std::span<const TempoSample> reports) {
  // A little under a second, so that reports due exactly one second apart are paired whatever the clock's error.
  constexpr double kLagS = 0.95;
  double sum_of_squares = 0;
  double count = 0;
  size_t later = 0;
  for (const TempoSample& report : reports) {
    while (later < reports.size() && reports[later].time_s < report.time_s + kLagS) ++later;
    if (later == reports.size()) break;
    if (report.bpm <= 0 || reports[later].bpm <= 0) continue;
    sum_of_squares += std::pow(reports[later].bpm - report.bpm, 2);
    ++count;
  }
  return count > 0 ? std::optional(std::sqrt(sum_of_squares / count)) : std::nullopt;
}

}  // namespace tactus
