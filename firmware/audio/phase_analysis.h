#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/spectrum.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// A held note advances each bin's phase evenly from frame to frame; a new one does not, even at the same loudness.
// Covers the bins up to 2 kHz.
class PhaseAnalysis {
 public:
  // `fft` holds this frame's spectrum.
  void Update(const Spectrum::Fft& fft, float loudness);

  // How far the magnitude-weighted phase deviation stands above its recent mean; on the scale of the flux.
  float deviation_rise() const { return deviation_rise_; }
  // The distance of the growing bins from their predicted complex values, over the loudness.
  float complex_distance() const { return complex_distance_; }

 private:
  static constexpr size_t kBins = 64;

  std::array<float, kBins> turns_{};
  std::array<float, kBins> advance_{};
  std::array<float, kBins> magnitudes_{};
  RunningMean mean_deviation_;
  float deviation_rise_ = 0;
  float complex_distance_ = 0;
};

}  // namespace tactus::fw
