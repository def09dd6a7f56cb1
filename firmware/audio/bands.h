#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/math.h"

namespace tactus::fw {

// The spectrum's bins, pooled roughly as the ear does: one each up to 1 kHz, then 16 channels to the octave.
inline constexpr size_t kChannels = 80;
using Channels = std::array<float, kChannels>;

constexpr size_t ChannelOfBin(size_t bin) {
  if (bin < 32) return bin;
  if (bin < 64) return 16 + bin / 2;
  return bin < 128 ? 32 + bin / 4 : 48 + bin / 8;
}

// Bass is below 400 Hz, mid up to 2 kHz, and high the rest.
enum Band : size_t { kBass, kMid, kHigh, kBandCount };
inline constexpr std::array<size_t, kBandCount + 1> kBandEdges = {1, 13, ChannelOfBin(64), kChannels - 1};

using BandValues = std::array<float, kBandCount>;

constexpr float Weighted(const BandValues& values, const BandValues& weights) {
  return values[kBass] * weights[kBass] + values[kMid] * weights[kMid] + values[kHigh] * weights[kHigh];
}

// True of a hi-hat or cymbal that sounds alone: next to what lies above 4 kHz, little is below 3. Not of a click.
constexpr bool IsNearlyAllTreble(const Channels& channels) {
  const auto power = [&](size_t first, size_t end) {
    return SumOf(end - first, [&](size_t i) { return Square(channels[first + i]); });
  };
  return power(0, ChannelOfBin(96)) < 0.08F * power(ChannelOfBin(128), kChannels);
}

}  // namespace tactus::fw
