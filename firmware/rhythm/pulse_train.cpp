#include "firmware/rhythm/pulse_train.h"

#include <array>

namespace tactus::fw {

PhaseFit FitPulseTrain(const OnsetHistory& onsets, float period_frames, std::optional<float> held) {
  constexpr float kMemoryFrames = OnsetHistory::kFrames - 1;
  std::array<float, kLongestPeriodFrames> strengths{};
  const auto count = static_cast<size_t>(RoundToInt(period_frames));
  for (size_t lag = 0; lag < count; ++lag) {
    float weights = 0;
    auto age = static_cast<float>(lag);
    while (age < kMemoryFrames) {
      const float weight = Square(kMemoryFrames - age);
      strengths[lag] += weight * onsets.strength().At(age);
      weights += weight;
      age += period_frames;
    }
    strengths[lag] /= weights;
  }
  return PickPhase({strengths.data(), count}, period_frames, held);
}

PhaseFit PickPhase(std::span<const float> strengths, float period_frames, std::optional<float> held) {
  constexpr float kHeldAdvantage = 0.15F;
  constexpr float kHeldWidthTurns = 0.15F;
  const size_t count = strengths.size();
  const auto before = [&](size_t lag) { return strengths[(lag + count - 1) % count]; };
  const auto after = [&](size_t lag) { return strengths[(lag + 1) % count]; };
  size_t best = 0;
  float best_merit = 0;
  for (size_t lag = 0; lag < count; ++lag) {
    if (strengths[lag] < before(lag) || strengths[lag] < after(lag)) continue;
    const bool is_held = held && Abs(WrapTurns(static_cast<float>(lag) / period_frames - *held)) < kHeldWidthTurns;
    const float merit = strengths[lag] * (is_held ? 1 + kHeldAdvantage : 1);
    if (merit <= best_merit) continue;
    best = lag;
    best_merit = merit;
  }
  if (best_merit <= 0) return {held.value_or(0), 0};
  const float mean = SumOf(count, [&](size_t lag) { return strengths[lag]; }) / static_cast<float>(count);
  const float frames_since_beat = static_cast<float>(best) + PeakOffset(before(best), strengths[best], after(best));
  return {Fraction(frames_since_beat / period_frames), Clamp01(1 - mean / strengths[best])};
}

}  // namespace tactus::fw
