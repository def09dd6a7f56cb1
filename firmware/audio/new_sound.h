#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/band_flux.h"
#include "firmware/audio/bands.h"

namespace tactus::fw {

// How far the channels below 2 kHz stand above their own recent peaks. Noise, vibrato and the beating in a pad only
// return to where they lately were, and a few channels that leap count for more than many that stir. So this tells a
// struck note, even a soft one, from all of those better than the flux does. No setting changes it.
class NewSound {
 public:
  // Noise and pads seldom give more than this; a drum hit gives about 1.
  static constexpr float kMostFromNoise = 0.07F;

  float Update(const Channels& channels, float loudness) {
    const float knee = loudness / 40;
    const float sum = SumOf(kCount, [&](size_t c) { return Square(LogGrowth(channels[c + 1], peaks_[c], knee)); });

    // The peaks lag by a frame, because an attack is shared between two.
    for (size_t c = 0; c < kCount; ++c) {
      peaks_[c] = Max(Max(peaks_[c] * kPeakKept, before_[c]), 1e-9F);
      before_[c] = channels[c + 1];
    }
    return sum / kCount;
  }

 private:
  static constexpr float kPeakKept = 0.93F;
  static constexpr size_t kCount = kBandEdges[kHigh];

  std::array<float, kCount> before_{};
  std::array<float, kCount> peaks_{};
};

}  // namespace tactus::fw
