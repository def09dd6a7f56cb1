#include "firmware/audio/phase_analysis.h"

namespace tactus::fw {

void PhaseAnalysis::Update(const Spectrum::Fft& fft, float loudness) {
  std::array<float, kBins> deviations;
  std::array<float, kBins> distances;
  for (size_t bin = 0; bin < kBins; ++bin) {
    const float magnitude = Sqrt(Square(fft.re()[bin]) + Square(fft.im()[bin]));
    const float turns = Atan2(fft.im()[bin], fft.re()[bin]) * (1 / kTwoPi);
    const float surprise = WrapTurns(turns - turns_[bin] - advance_[bin]);
    const float before = magnitudes_[bin];
    const float distance =
        Sqrt(Max(Square(magnitude) + Square(before) - 2 * magnitude * before * CosTurns(surprise), 0));
    deviations[bin] = magnitude * Abs(surprise);
    distances[bin] = magnitude > before ? distance : 0;
    advance_[bin] = turns - turns_[bin];
    turns_[bin] = turns;
    magnitudes_[bin] = magnitude;
  }
  const float deviation = SumOf(kBins, [&](size_t bin) { return deviations[bin]; }) / loudness;
  deviation_rise_ = 0.5F * Log(Max((1 + deviation) / (1 + mean_deviation_.value()), 1));
  mean_deviation_.Add(deviation, 0.04F);
  complex_distance_ = SumOf(kBins, [&](size_t bin) { return distances[bin]; }) / loudness;
}

}  // namespace tactus::fw
