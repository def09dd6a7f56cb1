#include "firmware/audio/bass_analysis.h"

#include "firmware/audio/band_flux.h"

namespace tactus::fw {

float BassAnalysis::Update(const Microphone& microphone, Spectrum::Fft& fft, float knee) {
  constexpr size_t kHalfFrame = kFrameSamples / 2;
  for (size_t age = 0; age < Microphone::kKeptFrames; ++age) {
    // The mean of two samples removes what lies near 8 kHz, which is all that could fold down into the bass.
    const auto frame = microphone.Frame(age);
    std::array<float, kHalfFrame> halved;
    for (size_t i = 0; i < kHalfFrame; ++i) halved[i] = 0.5F * (frame[2 * i] + frame[2 * i + 1]);
    fft.Load<kHalfFrame>(Spectrum::kSize - (age + 1) * kHalfFrame, halved, kHannWindow<Spectrum::kSize>);
  }
  fft.Transform();

  decltype(before_) now;
  for (size_t bin = 0; bin < now.size(); ++bin) now[bin] = Sqrt(Square(fft.re()[bin]) + Square(fft.im()[bin]));
  constexpr size_t kFirstBin = 2;
  constexpr size_t kUsedBins = now.size() - kFirstBin;
  const float sum =
      SumOf(kUsedBins, [&](size_t i) { return LogGrowth(now[kFirstBin + i], before_[kFirstBin + i], knee); });
  before_ = now;
  return sum / kUsedBins;
}

}  // namespace tactus::fw
