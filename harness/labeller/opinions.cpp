#include "harness/labeller/opinions.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/labeller/features.h"

namespace tactus::labeller {
namespace {

constexpr double kRowsPerFrame = 2;
constexpr size_t kFramesAtOnce = 6000;  // which bounds the memory that a long track takes

struct Hearing {
  double speed;
  int bands_lower;
};

constexpr auto kHearings = std::to_array<Hearing>({{0.9, 2}, {1, 0}, {1.11, -2}});

std::vector<Frame> FramesOf(std::span<const SpectrumRow> rows, std::span<const float> loudness, const Hearing& hearing,
                            size_t first, size_t end) {
  std::vector<Frame> frames(end - first);
  for (size_t frame = first; frame < end; ++frame) {
    const size_t row =
        std::min<size_t>(std::lround(static_cast<double>(frame) * kRowsPerFrame * hearing.speed), rows.size() - 1);
    for (int band = 0; band < int{kBands}; ++band) {
      frames[frame - first][band] =
          MagnitudeOf(rows[row][std::clamp(band + hearing.bands_lower, 0, int{kBands} - 1)]) / loudness[row];
    }
  }
  return frames;
}

std::vector<Belief> HearTrack(std::span<const SpectrumRow> rows, std::span<const float> loudness,
                              const Hearing& hearing, const std::stop_token& stop) {
  const size_t frames = static_cast<size_t>(static_cast<double>(rows.size()) / kRowsPerFrame / hearing.speed) + 2;
  std::vector<Belief> beliefs;
  while (beliefs.size() < frames) {
    if (stop.stop_requested()) throw Interrupted();
    const size_t lead_in = std::min(beliefs.size(), kNetworkReachFrames);
    const size_t wanted = std::min(kFramesAtOnce, frames - beliefs.size());
    const size_t end = std::min(frames, beliefs.size() + wanted + kNetworkReachFrames);
    const std::vector<Belief> heard =
        RunNetwork(DescribeFrames(FramesOf(rows, loudness, hearing, beliefs.size() - lead_in, end)));
    const auto kept = std::span(heard).subspan(lead_in, wanted);
    beliefs.insert(beliefs.end(), kept.begin(), kept.end());
  }
  return beliefs;
}

// Music played faster seems `tempo_shift` places faster than it is.
void AddBelief(Belief& sum, const Belief& belief, float weight, float tempo_shift) {
  for (size_t phase = 0; phase < kPhases; ++phase) sum.phase[phase] += weight * belief.phase[phase];
  for (size_t tempo = 0; tempo < kTempos; ++tempo)
    sum.tempo[tempo] += weight * ValueBetween(belief.tempo, static_cast<float>(tempo) + tempo_shift);
  sum.downbeat += weight * belief.downbeat;
  sum.triple += weight * belief.triple;
  sum.rhythmic += weight * belief.rhythmic;
}

void MakeLogProbabilities(std::span<float> log_odds) {
  const float greatest = std::ranges::max(log_odds);
  float sum = 0;
  for (const float value : log_odds) sum += std::exp(value - greatest);
  const float total = greatest + std::log(sum);
  for (float& value : log_odds) value -= total;
}

}  // namespace

Opinion GatherOpinions(std::span<const SpectrumRow> rows, const std::stop_token& stop) {
  constexpr float kShare = 1.0F / kHearings.size();
  const std::vector<float> loudness = SurroundingLoudness(rows);
  Opinion opinion(rows.size());
  for (const Hearing& hearing : kHearings) {
    const std::vector<Belief> beliefs = HearTrack(rows, loudness, hearing, stop);
    const auto tempo_shift = static_cast<float>(std::log2(hearing.speed)) * kTemposPerOctave;
    for (size_t row = 0; row < rows.size(); ++row) {
      const double place = static_cast<double>(row) / kRowsPerFrame / hearing.speed;
      const auto frame = static_cast<size_t>(place);
      const auto later = static_cast<float>(place - static_cast<double>(frame));
      AddBelief(opinion[row], beliefs[frame], kShare * (1 - later), tempo_shift);
      AddBelief(opinion[row], beliefs[frame + 1], kShare * later, tempo_shift);
    }
  }
  for (Belief& belief : opinion) {
    MakeLogProbabilities(belief.phase);
    MakeLogProbabilities(belief.tempo);
  }
  return opinion;
}

}  // namespace tactus::labeller
