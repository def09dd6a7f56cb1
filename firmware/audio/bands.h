#pragma once

#include <array>
#include <cstddef>

namespace tactus::fw {

// Bass is below 400 Hz, mid up to 2 kHz, and high the rest.
enum Band : size_t { kBass, kMid, kHigh, kBandCount };

using BandValues = std::array<float, kBandCount>;

constexpr float Weighted(const BandValues& values, const BandValues& weights) {
  return values[kBass] * weights[kBass] + values[kMid] * weights[kMid] + values[kHigh] * weights[kHigh];
}

}  // namespace tactus::fw
