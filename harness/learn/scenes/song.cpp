#include "harness/learn/scenes/song.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <span>

#include "firmware/rhythm/neural/neural_activation.h"
#include "harness/labels/stretches.h"

namespace tactus::learn {
namespace {

// Beats further apart than this have a rest between them, or are too slow for the decoder.
constexpr double kLongestBeatS = 1.25;
constexpr double kShortestBeatS = 0.26;
// A label may lie this far from a beat and still name it.
constexpr double kSameBeatS = 0.07;

bool IsFollowable(double beat_s) { return beat_s >= kShortestBeatS && beat_s <= kLongestBeatS; }

struct BarPlace {
  int8_t beat = kUnknown;
  int8_t beats = kUnknown;
};

// The bars before the first downbeat and after the last are taken to be as long as their neighbours.
std::vector<BarPlace> BarPlacesOf(const Labels& labels) {
  std::vector<ptrdiff_t> firsts;
  for (const double downbeat_s : labels.downbeats_s.value_or(std::vector<double>())) {
    const auto beat = std::ranges::lower_bound(labels.beats_s, downbeat_s - kSameBeatS);
    if (beat != labels.beats_s.end() && *beat < downbeat_s + kSameBeatS)
      firsts.push_back(beat - labels.beats_s.begin());
  }
  std::vector<BarPlace> places(labels.beats_s.size());
  for (size_t bar = 0; bar + 1 < firsts.size(); ++bar) {
    const ptrdiff_t length = firsts[bar + 1] - firsts[bar];
    if (length != 3 && length != 4) continue;
    const ptrdiff_t from = firsts[bar] - (bar == 0 ? length : 0);
    const ptrdiff_t to = firsts[bar + 1] + (bar + 2 == firsts.size() ? length : 0);
    for (ptrdiff_t beat = std::max<ptrdiff_t>(from, 0); beat < std::min(to, std::ssize(places)); ++beat)
      places[beat] = {static_cast<int8_t>((beat - from) % length), static_cast<int8_t>(length)};
  }
  return places;
}

// 1 in the frames nearest to an event, and 0 from a frame and a half away.
float PeakAt(std::span<const double> events_s, double time_s, double frame_s) {
  const double heard_s = time_s - fw::NeuralActivation::kDelayFrames * frame_s;
  const auto next = std::ranges::lower_bound(events_s, heard_s);
  double distance_s = next == events_s.end() ? INFINITY : *next - heard_s;
  if (next != events_s.begin()) distance_s = std::min(distance_s, heard_s - *std::prev(next));
  return static_cast<float>(std::clamp(1.5 - distance_s / frame_s, 0.0, 1.0));
}

// Leaves the target as it is where the beat is not known.
void AddBeat(const Labels& labels, std::span<const BarPlace> places, double time_s, double speed, Target& target) {
  const std::vector<double>& beats_s = labels.beats_s;
  const auto next = static_cast<size_t>(std::ranges::upper_bound(beats_s, time_s) - beats_s.begin());
  if (next == 0 || next == beats_s.size() || !IsFollowable((beats_s[next] - beats_s[next - 1]) / speed)) return;
  size_t first = next - 1;
  const double beat_s = beats_s[next] - beats_s[first];
  while (first > 0 && next - first < 3 && std::abs((beats_s[first] - beats_s[first - 1]) / beat_s - 1) < 0.25) --first;
  target.phase = static_cast<float>((time_s - beats_s[next - 1]) / beat_s);
  target.bpm = static_cast<float>(60 * speed * static_cast<double>(next - first) / (beats_s[next] - beats_s[first]));
  target.rhythmic = 1;
  target.beat_in_bar = places[next - 1].beat;
  target.beats_in_bar = places[next - 1].beats;
}

}  // namespace

Labels LabelsWithin(const Labels& labels, Window window) {
  constexpr double kMarginS = 2 * kLongestBeatS;
  const auto within = [&](std::span<const double> times_s) {
    std::vector<double> kept_s;
    for (const double time_s : times_s) {
      if (time_s > window.start_s - kMarginS && time_s < window.end_s + kMarginS)
        kept_s.push_back(time_s - window.start_s);
    }
    return kept_s;
  };
  Labels part = {.beats_s = within(labels.beats_s)};
  if (labels.downbeats_s) part.downbeats_s = within(*labels.downbeats_s);
  if (labels.onsets_s) part.onsets_s = within(*labels.onsets_s);
  for (const Window& stretch : labels.unscored)
    part.unscored.push_back({stretch.start_s - window.start_s, stretch.end_s - window.start_s});
  return part;
}

double TeachingSeconds(const Labels& labels, Window window) {
  if (!labels.beats_labelled) return 0;
  const std::vector<double>& beats_s = labels.beats_s;
  if (beats_s.empty()) return labels.unscored.empty() ? window.duration_s() : 0;
  double sum_s = 0;
  auto beat = std::ranges::lower_bound(beats_s, window.start_s);
  for (; beats_s.end() - beat > 1 && beat[1] <= window.end_s; ++beat) {
    if (IsFollowable(beat[1] - *beat) && !InStretches(labels.unscored, std::midpoint(*beat, beat[1])))
      sum_s += beat[1] - *beat;
  }
  return sum_s;
}

std::vector<Target> TargetsOf(const Song& song, double start_s, double speed) {
  const Labels& labels = song.labels;
  const std::vector<BarPlace> places = BarPlacesOf(labels);
  const double frame_s = speed * fw::kFrameSamples / kRateHz;
  const bool beatless = labels.beats_s.empty();
  std::vector<Target> targets(kSceneSteps);
  for (size_t step = 0; step < kSceneSteps; ++step) {
    Target& target = targets[step];
    const double end_s = start_s + static_cast<double>((step + 1) * fw::neural::kStepFrames) * frame_s;
    if (end_s > song.sound.duration_s()) break;
    if (beatless) target.rhythmic = 0;
    if (!InStretches(labels.unscored, end_s)) AddBeat(labels, places, end_s, speed, target);
    if (target.rhythmic == 1 || song.surely_music) target.musical = 1;
    for (size_t frame = 0; frame < fw::neural::kStepFrames; ++frame) {
      const double time_s = end_s - static_cast<double>(fw::neural::kStepFrames - 1 - frame) * frame_s;
      float* activations = &target.activations[frame * kActivationCount];
      if (target.rhythmic != kUnknown) activations[kBeatActivation] = PeakAt(labels.beats_s, time_s, frame_s);
      if (beatless) activations[kDownbeatActivation] = 0;
      if (target.beat_in_bar != kUnknown)
        activations[kDownbeatActivation] = PeakAt(*labels.downbeats_s, time_s, frame_s);
      if (labels.onsets_s) activations[kOnsetActivation] = PeakAt(*labels.onsets_s, time_s, frame_s);
    }
  }
  return targets;
}

std::vector<Target> TargetsOfNoMusic() {
  return std::vector<Target>(kSceneSteps,
                             {.activations = {0, 0, kUnknown, 0, 0, kUnknown}, .rhythmic = 0, .musical = 0});
}

}  // namespace tactus::learn
