#include "harness/score/continuity.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "harness/score/matching.h"

namespace tactus {
namespace {

constexpr double kContinuityTolerance = 0.175;

double IntervalBeside(std::span<const double> times_s, size_t index, bool prefer_next) {
  if (prefer_next && index + 1 < times_s.size()) return times_s[index + 1] - times_s[index];
  return index > 0 ? times_s[index] - times_s[index - 1] : 0;
}

bool KeepsPhaseAndPeriod(std::span<const double> labels_s, size_t label, std::span<const double> beats_s, size_t beat) {
  const bool at_start = label == 0 || beat == 0;
  const double period_s = IntervalBeside(labels_s, label, at_start);
  return period_s > 0 && std::abs(beats_s[beat] - labels_s[label]) / period_s < kContinuityTolerance &&
         std::abs(1 - IntervalBeside(beats_s, beat, at_start) / period_s) < kContinuityTolerance;
}

std::vector<double> EveryOther(std::span<const double> times_s, size_t first) {
  std::vector<double> chosen_s;
  for (size_t i = first; i < times_s.size(); i += 2) chosen_s.push_back(times_s[i]);
  return chosen_s;
}

std::vector<double> AtDoubleTempo(std::span<const double> times_s) {
  std::vector<double> doubled_s;
  for (size_t i = 0; i < times_s.size(); ++i) {
    if (i > 0) doubled_s.push_back(times_s[i - 1] + 0.5 * (times_s[i] - times_s[i - 1]));
    doubled_s.push_back(times_s[i]);
  }
  return doubled_s;
}

}  // namespace

Continuity ContinuityAtLabelledLevel(std::span<const double> labels_s, std::span<const double> beats_s) {
  if (labels_s.size() < 2 || beats_s.size() < 2) return {};
  std::vector<bool> taken(labels_s.size());
  double run = 0;
  Continuity counts;
  for (size_t beat = 0; beat < beats_s.size(); ++beat) {
    const size_t label = NearestTime(labels_s, beats_s[beat]);
    if (taken[label] || !KeepsPhaseAndPeriod(labels_s, label, beats_s, beat)) {
      run = 0;
      continue;
    }
    taken[label] = true;
    counts.longest_run = std::max(counts.longest_run, ++run);
    ++counts.total;
  }
  const auto most = static_cast<double>(std::max(labels_s.size(), beats_s.size()));
  return {counts.longest_run / most, counts.total / most};
}

Continuity ContinuityAtAnyLevel(std::span<const double> labels_s, std::span<const double> beats_s) {
  const std::vector<double> doubled_s = AtDoubleTempo(labels_s);
  Continuity best = ContinuityAtLabelledLevel(labels_s, beats_s);
  for (const auto& level_s : {doubled_s, EveryOther(doubled_s, 1), EveryOther(labels_s, 0), EveryOther(labels_s, 1)}) {
    const Continuity at_level = ContinuityAtLabelledLevel(level_s, beats_s);
    best = {std::max(best.longest_run, at_level.longest_run), std::max(best.total, at_level.total)};
  }
  return best;
}

}  // namespace tactus
