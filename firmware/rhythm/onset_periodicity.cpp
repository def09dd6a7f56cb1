#include "firmware/rhythm/onset_periodicity.h"

#include "firmware/base/vectorised.h"
#include "firmware/rhythm/comb_bank.h"

namespace tactus::fw {

TACTUS_VECTORISED
void OnsetPeriodicity::Update(const OnsetHistory& onsets, float period_frames) {
  autocorrelation_.Update(onsets.centred().values(), MemorySeconds(onsets, period_frames));
}

// A long memory steadies the tempo. It is cut short when a clear pulse stops repeating at its period.
float OnsetPeriodicity::MemorySeconds(const OnsetHistory& onsets, float period_frames) {
  constexpr float kLongSeconds = 7;
  constexpr float kShortSeconds = 0.7F;
  const auto& signal = onsets.centred();
  Follow(recent_echo_, signal[0] * signal.At(2 * period_frames), kShortSeconds);
  Follow(recent_power_, Square(signal[0]), kShortSeconds);
  const float shortfall = autocorrelation_.At(2 * period_frames) - recent_echo_ / (recent_power_ + 1e-9F);
  return Lerp(kLongSeconds, kShortSeconds, Ramp(shortfall, 0.25F, 0.45F));
}

float OnsetPeriodicity::Resonance(float period_frames, float feedback) const {
  constexpr int kEchoes = 6;
  return CombResonance(autocorrelation_, period_frames, feedback, kEchoes);
}

float OnsetPeriodicity::MetricalSupport(float period_frames) const {
  return autocorrelation_.At(period_frames) + autocorrelation_.At(period_frames / 2) +
         0.5F * autocorrelation_.At(period_frames / 4) + 1.5F * autocorrelation_.At(period_frames * 4);
}

float OnsetPeriodicity::Strength(float period_frames) const {
  return Clamp01(CombResonance(autocorrelation_, period_frames, 0.8F));
}

float OnsetPeriodicity::Refine(float period_frames) const {
  const auto sums = autocorrelation_.sums();
  float lags = period_frames * 1e-9F;
  float multiples = 1e-9F;
  for (int multiple = 1; multiple <= 4; ++multiple) {
    auto lag = static_cast<size_t>(RoundToInt(static_cast<float>(multiple) * period_frames));
    if (lag + 2 >= sums.size()) break;
    if (Max(sums[lag - 1], sums[lag + 1]) > sums[lag]) lag = sums[lag + 1] > sums[lag - 1] ? lag + 1 : lag - 1;
    const float weight = Max(sums[lag], 0) * static_cast<float>(multiple);
    lags += weight * (static_cast<float>(lag) + PeakOffset(sums[lag - 1], sums[lag], sums[lag + 1]));
    multiples += weight * static_cast<float>(multiple);
  }
  return lags / multiples;
}

}  // namespace tactus::fw
