#include "harness/labeller/trust.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "harness/labeller/decoder.h"
#include "harness/labeller/smoothing.h"
#include "harness/labels/stretches.h"

namespace tactus::labeller {
namespace {

constexpr float kToleranceRows = 7;  // as in scoring
constexpr float kTempoTolerancePlaces = 2.5F;

// The share of the probability in those of the log odds that `is_near` picks.
template <typename Picker>
float ShareNear(std::span<const float> log_odds, Picker is_near) {
  const float greatest = std::ranges::max(log_odds);
  float near = 0, all = 0;
  for (size_t place = 0; place < log_odds.size(); ++place) {
    const float odds = std::exp(log_odds[place] - greatest);
    all += odds;
    if (is_near(static_cast<float>(place))) near += odds;
  }
  return near / all;
}

// People disagree about music that is very fast or very slow: some tap at half or twice the tempo.
float UsualnessOf(int interval_rows) {
  constexpr float kUsualRows = 55, kWidthOctaves = 0.8F;
  return std::exp(-std::pow(std::log2(static_cast<float>(interval_rows) / kUsualRows) / kWidthOctaves, 4.0F));
}

}  // namespace

std::vector<float> SupportFor(std::span<const int> beat_rows, std::span<const Belief> opinion) {
  constexpr int kLooks = 6;
  std::vector<float> support(beat_rows.size() - 1);
  for (size_t beat = 0; beat < support.size(); ++beat) {
    const int length = beat_rows[beat + 1] - beat_rows[beat];
    const auto rows = static_cast<float>(length);
    const float tempo = TempoPlace(rows);
    for (int look = 0; look < kLooks; ++look) {
      const int row = std::clamp(beat_rows[beat] + look * length / kLooks, 0, static_cast<int>(opinion.size()) - 1);
      const float phase = static_cast<float>(row - beat_rows[beat]) / rows;
      const float in_phase = ShareNear(opinion[row].phase, [&](float place) {
        return std::abs(std::remainder(place / kPhases - phase, 1.0F)) * rows <= kToleranceRows;
      });
      const float in_tempo =
          ShareNear(opinion[row].tempo, [&](float place) { return std::abs(place - tempo) <= kTempoTolerancePlaces; });
      // The right phase says much of the tempo already.
      support[beat] += in_phase * std::sqrt(in_tempo) / kLooks;
    }
  }
  return support;
}

std::vector<float> Sureness(std::span<const int> beat_rows, std::span<const float> own_support,
                            std::span<const float> firmware_support) {
  std::vector<float> sureness(own_support.size());
  for (size_t beat = 0; beat < sureness.size(); ++beat) {
    sureness[beat] =
        std::sqrt(own_support[beat] * firmware_support[beat]) * UsualnessOf(beat_rows[beat + 1] - beat_rows[beat]);
  }
  return sureness;
}

std::vector<Window> DoubtfulStretches(std::span<const int> beat_rows, std::span<const float> sureness) {
  constexpr size_t kReachBeats = 4;
  constexpr float kLeastSureness = 0.33F;  // networks that know nothing give about 0.2
  constexpr double kStumbleOctaves = 0.2;
  constexpr double kShortestSureS = 4;  // a shorter island among doubts is as likely to be luck
  const std::vector<float> smoothed = MovingMean(sureness, kReachBeats);
  const auto interval = [&](size_t beat) { return static_cast<double>(beat_rows[beat + 1] - beat_rows[beat]); };
  std::vector<Window> stretches;
  for (size_t beat = 0; beat < sureness.size(); ++beat) {
    const bool stumbles = beat > 0 && std::abs(std::log2(interval(beat) / interval(beat - 1))) > kStumbleOctaves;
    if (smoothed[beat] >= kLeastSureness && !stumbles) continue;
    // The ends lie between beats, so that no beat is half in.
    const double margin_rows = interval(beat) / 2;
    Window stretch{(beat_rows[stumbles ? beat - 1 : beat] - margin_rows) / kRowsPerSecond,
                   (beat_rows[beat + 1] + margin_rows) / kRowsPerSecond};
    if (!stretches.empty() && stretch.start_s - stretches.back().end_s < kShortestSureS)
      stretch.start_s = stretches.back().start_s;
    stretches.push_back(stretch);
  }
  return MergeStretches(std::move(stretches));
}

}  // namespace tactus::labeller
