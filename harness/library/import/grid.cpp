#include "harness/library/import/grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

struct GridBeat {
  double time_s = 0;
  bool is_downbeat = false;
};

void CheckGridMarker(const GridMarker& marker) {
  if (!(marker.bpm >= 60 / kLongestBeatIntervalS && marker.bpm <= 60 / kShortestBeatIntervalS)) {
    throw InputError(fmt::format("its grid has a tempo of {:g} BPM", marker.bpm));
  }
  if (!(std::abs(marker.time_s) <= kLongestAudioS))
    throw InputError(fmt::format("its grid has a marker at {:g} s", marker.time_s));
}

std::vector<GridBeat> BeatsOfMarkers(std::vector<GridMarker> markers, bool runs_backwards, double end_s) {
  std::ranges::for_each(markers, CheckGridMarker);
  std::ranges::stable_sort(markers, {}, &GridMarker::time_s);
  std::vector<GridBeat> beats;
  std::optional<int> count;  // beats since a downbeat
  for (size_t i = 0; i < markers.size(); ++i) {
    const GridMarker& marker = markers[i];
    const double period_s = 60 / marker.bpm;
    const int first = i == 0 && runs_backwards ? -static_cast<int>(std::max(0.0, marker.time_s) / period_s) - 1 : 0;
    if (marker.beat_in_bar > 0) count = marker.beat_in_bar - 1 + first;
    // Rounding leaves the next marker a little before or after the beat that it stands for.
    const double stop_s = std::min(end_s, i + 1 < markers.size() ? markers[i + 1].time_s - period_s / 2 : end_s);
    for (int beat = first; marker.time_s + beat * period_s < stop_s; ++beat) {
      beats.push_back({marker.time_s + beat * period_s, count && (*count)++ % marker.beats_per_bar == 0});
    }
  }
  return beats;
}

}  // namespace

Labels LabelsFromGrid(const DjTrack& track, DjProgram program, double late_s, double duration_s) {
  if (!track.problem.empty()) throw InputError(track.problem);
  if (std::max(track.markers.size(), track.beats_s.size()) > kMostGridBeats) {
    throw InputError(fmt::format("its grid has more than the limit of {} beats", kMostGridBeats));
  }
  // Rekordbox's grid begins at its first marker.
  std::vector<GridBeat> beats = BeatsOfMarkers(track.markers, program != DjProgram::kRekordbox, duration_s + late_s);
  for (const double time_s : track.beats_s) beats.push_back({time_s, false});
  std::ranges::stable_sort(beats, {}, &GridBeat::time_s);

  Labels labels{.origin = {LabelMaker::kDjProgram, std::string(NameOf(program))}};
  std::vector<double> downbeats_s;
  for (const GridBeat& beat : beats) {
    const double time_s = std::round((beat.time_s - late_s) * 1e6) / 1e6 + 0.0;
    if (time_s < 0 || time_s > duration_s) continue;
    labels.beats_s.push_back(time_s);
    if (beat.is_downbeat) downbeats_s.push_back(time_s);
  }
  if (labels.beats_s.size() < 2) throw InputError("its grid has no beats within the audio");
  if (!downbeats_s.empty()) labels.downbeats_s = std::move(downbeats_s);
  // That a grid does not reach somewhere does not show that the music has no beat there.
  const double interval_s = TypicalInterval(labels.beats_s);
  if (labels.beats_s.front() > 2 * interval_s) labels.unscored.push_back({0, labels.beats_s.front() - interval_s / 2});
  if (labels.beats_s.back() < duration_s - 2 * interval_s)
    labels.unscored.push_back({labels.beats_s.back() + interval_s / 2, duration_s});
  return labels;
}

}  // namespace tactus
