#include "harness/score/octaves.h"

#include <algorithm>
#include <array>
#include <vector>

#include "harness/labels/stretches.h"
#include "harness/score/matching.h"

namespace tactus {
namespace {

// Labels with no break between them. Nothing lies halfway across a break, and the count of beats starts anew after it.
std::vector<std::span<const double>> UnbrokenRuns(std::span<const double> labels_s, std::span<const Window> unscored) {
  constexpr double kLongestBeatS = 2;
  std::vector<std::span<const double>> runs;
  for (size_t first = 0, next = 1; next <= labels_s.size(); ++next) {
    const bool goes_on = next < labels_s.size() && labels_s[next] - labels_s[next - 1] <= kLongestBeatS &&
                         !InStretches(unscored, (labels_s[next] + labels_s[next - 1]) / 2);
    if (goes_on) continue;
    runs.push_back(labels_s.subspan(first, next - first));
    first = next;
  }
  return runs;
}

}  // namespace

double OctaveF1(std::span<const double> labels_s, std::span<const double> beats_s, std::span<const Window> unscored) {
  std::vector<double> doubled_s;
  std::vector<double> halved_s;
  for (const std::span<const double> run_s : UnbrokenRuns(labels_s, unscored)) {
    std::array<std::vector<double>, 2> halves_s;
    for (size_t beat = 0; beat < run_s.size(); ++beat) {
      if (beat > 0) doubled_s.push_back((run_s[beat - 1] + run_s[beat]) / 2);
      doubled_s.push_back(run_s[beat]);
      halves_s[beat % 2].push_back(run_s[beat]);
    }
    const bool odd_fits = MatchEvents(halves_s[1], beats_s).size() > MatchEvents(halves_s[0], beats_s).size();
    const std::vector<double>& half_s = halves_s[odd_fits ? 1 : 0];
    halved_s.insert(halved_s.end(), half_s.begin(), half_s.end());
  }
  // Beats on the off-beat hit half of the doubled labels. So those count only as far as true beats are hit too.
  const auto on_beats = static_cast<double>(MatchEvents(labels_s, beats_s).size());
  const double hits = std::min(static_cast<double>(MatchEvents(doubled_s, beats_s).size()), 2 * on_beats);
  const double doubled_f1 = hits > 0 ? 2 * hits / static_cast<double>(doubled_s.size() + beats_s.size()) : 0;
  return std::max({FMeasure(labels_s, beats_s), doubled_f1, FMeasure(halved_s, beats_s)});
}

}  // namespace tactus
