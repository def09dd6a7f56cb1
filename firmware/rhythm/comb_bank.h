#pragma once

#include <cstddef>

#include "firmware/base/autocorrelation.h"

namespace tactus::fw {

// How strongly a feedback comb filter with this delay would ring, from about 0 to 1. A comb's output power is the sum
// of its input's autocorrelation at each multiple of the delay, weighted by the feedback to that power. So a bank of
// them needs no delay lines, and its delays need not be whole frames.
template <size_t Lags>
float CombResonance(const Autocorrelation<Lags>& autocorrelation, float period_frames, float feedback, int echoes = 4) {
  float sum = 0;
  float weights = 0;
  float weight = 1;
  for (int echo = 1; echo <= echoes; ++echo) {
    sum += weight * autocorrelation.At(static_cast<float>(echo) * period_frames);
    weights += weight;
    weight *= feedback;
  }
  return sum / weights;
}

}  // namespace tactus::fw
