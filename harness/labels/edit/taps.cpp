#include "harness/labels/edit/taps.h"

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

constexpr double kSlowestTapBpm = 30;
constexpr double kFastestTapBpm = 400;
constexpr int kTapReachBeats = 4;  // a bar to either side
constexpr int kMostSkippedTaps = 2;

struct CountedTap {
  int beat;
  double time_s;
};

double FittedTapSeconds(const std::vector<CountedTap>& taps, int beat) {
  double count = 0, sum_x = 0, sum_xx = 0, sum_y = 0, sum_xy = 0;
  for (const CountedTap& tap : taps) {
    const double x = tap.beat - beat;
    if (std::abs(x) > kTapReachBeats) continue;
    count += 1;
    sum_x += x;
    sum_xx += x * x;
    sum_y += tap.time_s;
    sum_xy += x * tap.time_s;
  }
  return (sum_y * sum_xx - sum_x * sum_xy) / (count * sum_xx - sum_x * sum_x);
}

}  // namespace

std::vector<double> SteadyTaps(std::vector<double> taps_s) {
  std::ranges::sort(taps_s);
  const double bpm = TempoBpm(taps_s);
  if (!(bpm >= kSlowestTapBpm && bpm <= kFastestTapBpm)) throw InputError("tap at 30 to 400 beats a minute");
  std::vector<CountedTap> taps = {{0, taps_s.front()}};
  for (const double time_s : taps_s) {
    const auto beats = static_cast<int>(std::lround((time_s - taps.back().time_s) * bpm / 60));
    if (beats > kMostSkippedTaps + 1) throw InputError("the taps have a pause in them: tap one stretch at a time");
    if (beats > 0) taps.push_back({taps.back().beat + beats, time_s});
  }
  std::vector<double> beats_s(taps.back().beat + 1);
  for (int beat = 0; beat <= taps.back().beat; ++beat) beats_s[beat] = FittedTapSeconds(taps, beat);
  return beats_s;
}

}  // namespace tactus
