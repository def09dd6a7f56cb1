#pragma once

#include <array>

#include "firmware/audio/microphone.h"
#include "firmware/audio/spectrum.h"

namespace tactus::fw {

// Bass flux at twice the spectrum's resolution, to tell a kick from the bass note under it: a 512-point transform of
// the latest 1024 samples at half the rate, in bins of 16 Hz.
class BassAnalysis {
 public:
  // Overwrites `fft`. `knee` is as for LogGrowth.
  float Update(const Microphone& microphone, Spectrum::Fft& fft, float knee);

 private:
  std::array<float, 27> before_{};
};

}  // namespace tactus::fw
