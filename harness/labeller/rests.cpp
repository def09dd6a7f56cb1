#include "harness/labeller/rests.h"

#include <algorithm>
#include <cstddef>

#include "harness/labeller/smoothing.h"

namespace tactus::labeller {
namespace {

// A run that reaches an end of the track counts however short it is.
std::vector<Window> RunsBelow(std::span<const float> values, float limit, double shortest_s) {
  const auto is_below = [&](float value) { return value < limit; };
  const auto time_of = [&](auto place) { return static_cast<double>(place - values.begin()) / kRowsPerSecond; };
  std::vector<Window> runs;
  for (auto first = std::ranges::find_if(values, is_below); first != values.end();) {
    const auto end = std::find_if_not(first, values.end(), is_below);
    const Window run{time_of(first), time_of(end)};
    if (run.duration_s() >= shortest_s || first == values.begin() || end == values.end()) runs.push_back(run);
    first = std::find_if(end, values.end(), is_below);
  }
  return runs;
}

}  // namespace

std::vector<Window> SilentStretches(std::span<const SpectrumRow> rows) {
  constexpr float kSilenceOfPeak = 0.002F;  // -54 dB
  constexpr float kFaintestSound = 2e-6F;   // about the last bit of a 16-bit file
  constexpr double kShortestSilenceS = 2.5;
  constexpr double kEarlyBeatS = 0.05;  // a beat may be found this far ahead of its sound
  std::vector<float> loudness(rows.size());
  std::ranges::transform(rows, loudness.begin(), MeanMagnitude);
  std::vector<Window> silences =
      RunsBelow(loudness, std::max(kFaintestSound, kSilenceOfPeak * std::ranges::max(loudness)), kShortestSilenceS);
  for (Window& silence : silences) {
    if (silence.end_s * kRowsPerSecond < static_cast<double>(rows.size()) - 0.5) silence.end_s -= kEarlyBeatS;
  }
  std::erase_if(silences, [](const Window& silence) { return silence.duration_s() <= 0; });
  return silences;
}

std::vector<Window> BeatlessStretches(std::span<const Belief> opinion) {
  constexpr size_t kReachRows = size_t{3} * kRowsPerSecond;
  constexpr float kBeatlessLogOdds = -2;
  constexpr double kShortestBeatlessS = 4;
  std::vector<float> rhythmic(opinion.size());
  std::ranges::transform(opinion, rhythmic.begin(), &Belief::rhythmic);
  return RunsBelow(MovingMean(rhythmic, kReachRows), kBeatlessLogOdds, kShortestBeatlessS);
}

}  // namespace tactus::labeller
