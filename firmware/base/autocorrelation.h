#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// The autocorrelation of a signal's recent past, with old frames fading out. Each frame adds one product for each lag,
// so the work is even, and long lags are not penalised as they are in a window.
template <size_t Lags>
class Autocorrelation {
 public:
  static constexpr size_t kLags = Lags;

  // `signal` is newest first, with at least Lags values. Call once a frame.
  void Update(std::span<const float> signal, float memory_s) {
    const float keep = 1 - FrameRate(memory_s);
    const float newest = signal[0];
#pragma GCC unroll 4
    for (size_t lag = 0; lag < Lags; ++lag) sums_[lag] = sums_[lag] * keep + newest * signal[lag];
    // Long silence would end in denormals.
    if (sums_[0] < 1e-12F) sums_ = {};
  }

  // About 1 for a signal that repeats after `lag` frames, about 0 for one that does not, and 0 past the last lag.
  float At(float lag) const {
    const auto whole = static_cast<size_t>(lag);
    if (whole + 1 >= Lags) return 0;
    return Lerp(sums_[whole], sums_[whole + 1], lag - static_cast<float>(whole)) / (sums_[0] + 1e-9F);
  }

  // The sum of products at each whole lag, not normalised.
  std::span<const float, Lags> sums() const { return sums_; }

 private:
  std::array<float, Lags> sums_{};
};

}  // namespace tactus::fw
