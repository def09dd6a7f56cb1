#include "harness/library/sample.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "harness/base/random.h"
#include "harness/labels/intervals.h"
#include "harness/labels/stretches.h"

namespace tactus {
namespace {

// From beat to beat, wherever the interval is much like the one before and nothing is unscored.
std::vector<Window> SteadyStretches(const Labels& labels) {
  constexpr double kLargestChange = 0.25;
  constexpr double kSlowestSteadyS = 2;
  const std::vector<double> beats_s = TimesOutside(labels.beats_s, labels.unscored);
  const std::vector<double> intervals_s = Intervals(beats_s);
  std::vector<Window> steady;
  for (size_t i = 0; i < intervals_s.size(); ++i) {
    const double before_s = intervals_s[i > 0 ? i - 1 : 0];
    const bool is_steady =
        intervals_s[i] <= kSlowestSteadyS && std::abs(intervals_s[i] - before_s) <= kLargestChange * before_s;
    if (is_steady && !InStretches(labels.unscored, beats_s[i] + intervals_s[i] / 2, intervals_s[i] / 2)) {
      steady.push_back({beats_s[i], beats_s[i + 1]});
    }
  }
  return MergeStretches(std::move(steady));
}

double ShareCovered(const std::vector<Window>& stretches, Window window) {
  double covered_s = 0;
  for (auto stretch = std::ranges::lower_bound(stretches, window.start_s, {}, &Window::end_s);
       stretch != stretches.end() && stretch->start_s < window.end_s; ++stretch) {
    covered_s += std::min(stretch->end_s, window.end_s) - std::max(stretch->start_s, window.start_s);
  }
  return covered_s / window.duration_s();
}

}  // namespace

std::optional<Window> ChooseWindow(const Labels& labels, Window range, double length_s, uint64_t seed, bool makes_do) {
  const double least_share = makes_do ? 0.1 : 0.7;
  constexpr double kAsGoodShare = 0.005;
  length_s = std::min(length_s, range.duration_s());
  if (length_s <= 0) return std::nullopt;
  if (labels.beats_s.empty() && labels.unscored.empty()) return Window{range.start_s, range.start_s + length_s};
  const std::vector<Window> steady = SteadyStretches(labels);
  const auto window_at = [&](size_t second) {
    const double start_s = range.start_s + static_cast<double>(second);
    return Window{start_s, std::min(start_s + length_s, range.end_s)};
  };
  std::vector<double> shares(1 + static_cast<size_t>(range.duration_s() - length_s));
  for (size_t second = 0; second < shares.size(); ++second) shares[second] = ShareCovered(steady, window_at(second));
  const double best = std::ranges::max(shares);
  if (best < least_share) return std::nullopt;
  std::vector<size_t> seconds;
  for (size_t second = 0; second < shares.size(); ++second) {
    if (shares[second] >= best - kAsGoodShare) seconds.push_back(second);
  }
  return window_at(seconds[Random(seed).Below(seconds.size())]);
}

}  // namespace tactus
