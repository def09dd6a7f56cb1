#include "harness/labels/edit/beat_grid.h"

#include <algorithm>
#include <cmath>

#include "harness/base/averages.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

constexpr double kClosestGridBeatsS = 0.05;  // 1,200 BPM
constexpr double kPauseInBeats = 1.75;       // a longer gap has lost a beat, and is no slowing down

int NearestBeat(const MarkedBeats& grid, double time_s) {
  const auto distance_s = [&](const MarkedBeat& beat) { return std::abs(beat.time_s - time_s); };
  return static_cast<int>(std::ranges::min_element(grid, {}, distance_s) - grid.begin());
}

double OffBeatSeconds(const MarkedBeats& grid, size_t beat, double usual_gap_s) {
  const double gap_s = beat + 1 < grid.size() ? grid[beat + 1].time_s - grid[beat].time_s : usual_gap_s;
  return grid[beat].time_s + (gap_s > kPauseInBeats * usual_gap_s ? usual_gap_s : gap_s) / 2;
}

}  // namespace

MarkedBeats GridWithin(const Labels& labels, const Window& stretch) {
  MarkedBeats grid;
  for (const double time_s : TimesBetween(labels.beats_s, stretch.start_s, stretch.end_s)) {
    grid.push_back({time_s, labels.downbeats_s && std::ranges::binary_search(*labels.downbeats_s, time_s)});
  }
  return grid;
}

void ReplaceBeats(Labels& labels, const Window& stretch, const MarkedBeats& grid, double duration_s) {
  MarkedBeats all = GridWithin(labels, {0, duration_s});
  std::erase_if(all,
                [&](const MarkedBeat& beat) { return beat.time_s >= stretch.start_s && beat.time_s <= stretch.end_s; });
  all.insert(all.end(), grid.begin(), grid.end());
  std::ranges::sort(all, {}, &MarkedBeat::time_s);
  std::vector<double> downbeats_s;
  labels.beats_s.clear();
  for (const MarkedBeat& beat : all) {
    // Whole microseconds, so that a nudge and its opposite leave the same file.
    const double time_s = std::round(beat.time_s * 1e6) / 1e6;
    if (time_s < 0 || time_s > duration_s) continue;
    if (!labels.beats_s.empty() && time_s - labels.beats_s.back() < kClosestGridBeatsS) continue;
    labels.beats_s.push_back(time_s);
    if (beat.is_downbeat) downbeats_s.push_back(time_s);
  }
  labels.downbeats_s = downbeats_s.empty() ? std::nullopt : std::optional(std::move(downbeats_s));
}

double UsualGapSeconds(const MarkedBeats& grid) {
  std::vector<double> gaps_s(grid.size() - 1);
  for (size_t i = 0; i < gaps_s.size(); ++i) gaps_s[i] = grid[i + 1].time_s - grid[i].time_s;
  return MedianOf(std::move(gaps_s));
}

int BeatsPerBar(const MarkedBeats& grid) {
  std::vector<double> lengths;
  std::optional<size_t> latest;
  for (size_t beat = 0; beat < grid.size(); ++beat) {
    if (!grid[beat].is_downbeat) continue;
    if (latest) lengths.push_back(static_cast<double>(beat - *latest));
    latest = beat;
  }
  return lengths.empty() ? 4 : static_cast<int>(std::lround(MedianOf(std::move(lengths))));
}

double FirstDownbeatSeconds(const MarkedBeats& grid) {
  if (grid.empty()) return 0;
  const auto downbeat = std::ranges::find_if(grid, &MarkedBeat::is_downbeat);
  return (downbeat == grid.end() ? grid.front() : *downbeat).time_s;
}

MarkedBeats Halved(const MarkedBeats& grid, double anchor_s) {
  MarkedBeats halved;
  for (size_t beat = NearestBeat(grid, anchor_s) % 2; beat < grid.size(); beat += 2) halved.push_back(grid[beat]);
  return halved;
}

void CountBars(MarkedBeats& grid, double anchor_s, int beats_per_bar) {
  const int anchor = NearestBeat(grid, anchor_s);
  for (int beat = 0; beat < std::ssize(grid); ++beat) grid[beat].is_downbeat = (beat - anchor) % beats_per_bar == 0;
}

MarkedBeats Doubled(const MarkedBeats& grid) {
  const double usual_gap_s = UsualGapSeconds(grid);
  MarkedBeats doubled;
  for (size_t beat = 0; beat < grid.size(); ++beat) {
    doubled.push_back(grid[beat]);
    const bool has_next =
        beat + 1 < grid.size() && grid[beat + 1].time_s - grid[beat].time_s <= kPauseInBeats * usual_gap_s;
    if (has_next) doubled.push_back({OffBeatSeconds(grid, beat, usual_gap_s), false});
  }
  return doubled;
}

MarkedBeats OnTheOffBeat(const MarkedBeats& grid) {
  const double usual_gap_s = UsualGapSeconds(grid);
  MarkedBeats moved = grid;
  for (size_t beat = 0; beat < grid.size(); ++beat) moved[beat].time_s = OffBeatSeconds(grid, beat, usual_gap_s);
  return moved;
}

}  // namespace tactus
