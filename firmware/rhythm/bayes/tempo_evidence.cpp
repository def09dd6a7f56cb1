#include "firmware/rhythm/bayes/tempo_evidence.h"

#include "firmware/rhythm/comb_bank.h"

namespace tactus::fw {
namespace {

constexpr int kCombEchoes = 6;
// No one kind of evidence may rule a tempo out.
constexpr float kEvidenceFloor = 0.06F;

float CombWeight(const Settings& settings) {
  return settings.IsOn("combbankenabled") ? settings.Number("bayescomb") : 0;
}
float FourierWeight(const Settings& settings) { return settings.IsOn("ft") ? settings.Number("bayesft") : 0; }
float IntervalWeight(const Settings& settings) { return settings.IsOn("ioi") ? settings.Number("bayesioi") : 0; }

// Scaling each kind to peak at 1, above a floor, is what lets their weights be compared.
template <typename Evidence>
void AddLogEvidence(std::span<float> sums, size_t first_bin, float weight, Evidence evidence) {
  if (weight <= 0) return;
  TempoCurve values;
  for (size_t i = 0; i < sums.size(); ++i) values[i] = Max(evidence(first_bin + i), 0);
  const float scale = 1 / (MaxOf(sums.size(), [&](size_t i) { return values[i]; }) + 1e-9F);
  for (size_t i = 0; i < sums.size(); ++i) sums[i] += weight * Log2(Lerp(kEvidenceFloor, 1, values[i] * scale));
}

}  // namespace

void TempoEvidence::Gather(const TrackerInput& input, float period_frames) {
  autocorrelation_.Update(input.onsets.centred().values(), MemorySeconds(input.onsets, period_frames));
  if (FourierWeight(input.settings) > 0) tempogram_.Update(input.onsets.centred()[0]);
  if (IntervalWeight(input.settings) > 0) intervals_.Update(input.front_end.transient());
}

// A long memory steadies the tempo. It is cut short when a clear pulse stops repeating at its period.
float TempoEvidence::MemorySeconds(const OnsetHistory& onsets, float period_frames) {
  constexpr float kLongSeconds = 7;
  constexpr float kShortSeconds = 0.7F;
  const auto& signal = onsets.centred();
  Follow(recent_echo_, signal[0] * signal.At(2 * period_frames), kShortSeconds);
  Follow(recent_power_, Square(signal[0]), kShortSeconds);
  const float shortfall = autocorrelation_.At(2 * period_frames) - recent_echo_ / (recent_power_ + 1e-9F);
  return Lerp(kLongSeconds, kShortSeconds, Ramp(shortfall, 0.25F, 0.45F));
}

void TempoEvidence::Likelihood(const Settings& settings, TempoCurve& likelihood) const {
  const TempoRange range(settings);
  const size_t first = range.first_bin();
  likelihood.fill(0);
  const std::span<float> sums(&likelihood[first], range.last_bin() + 1 - first);
  const float feedback = settings.Number("combbankfeedback");
  AddLogEvidence(sums, first, settings.Number("bayesacf"), [&](size_t bin) {
    const float period = kBinPeriodFrames[bin];
    // A beat is borne out by its halves and quarters, and by its bar.
    return autocorrelation_.At(period) + autocorrelation_.At(period / 2) + 0.5F * autocorrelation_.At(period / 4) +
           1.5F * autocorrelation_.At(period * 4);
  });
  AddLogEvidence(sums, first, CombWeight(settings), [&](size_t bin) {
    return CombResonance(autocorrelation_, kBinPeriodFrames[bin], feedback, kCombEchoes);
  });
  AddLogEvidence(sums, first, FourierWeight(settings), [&](size_t bin) { return tempogram_.Magnitude(bin); });
  AddLogEvidence(sums, first, IntervalWeight(settings), [&](size_t bin) { return intervals_.counts()[bin]; });
  for (float& sum : sums) sum = Exp2(sum);
}

float TempoEvidence::RefinePeriod(float period_frames) const {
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

float TempoEvidence::Periodicity(float period_frames) const {
  return Clamp01(CombResonance(autocorrelation_, period_frames, 0.8F));
}

}  // namespace tactus::fw
