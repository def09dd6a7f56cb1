#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "harness/base/random.h"

namespace tactus {

// Several xorshift generators side by side, so that the loop vectorises.
class WhiteNoise {
 public:
  explicit WhiteNoise(uint64_t seed) {
    Random random(seed);
    for (uint32_t& lane : lanes_) lane = static_cast<uint32_t>(random.Bits()) | 1;
  }

  // The size of `samples` is a multiple of eight.
  void AddTo(std::span<float> samples, float rms) {
    const float scale = rms * 1.7320508F / 2147483648.0F;  // a uniform variable's peak is its RMS times root three
    // Left to itself, GCC does not vectorise this.
    using Bits [[gnu::vector_size(4 * kLanes), gnu::aligned(4), gnu::may_alias]] = uint32_t;
    using Wholes [[gnu::vector_size(4 * kLanes)]] = int32_t;
    using Floats [[gnu::vector_size(4 * kLanes), gnu::aligned(4), gnu::may_alias]] = float;
    Bits lanes = *reinterpret_cast<Bits*>(lanes_.data());
    for (size_t first = 0; first < samples.size(); first += kLanes) {
      lanes ^= lanes << 13;
      lanes ^= lanes >> 17;
      lanes ^= lanes << 5;
      *reinterpret_cast<Floats*>(&samples[first]) +=
          scale * __builtin_convertvector(__builtin_convertvector(lanes, Wholes), Floats);
    }
    *reinterpret_cast<Bits*>(lanes_.data()) = lanes;
  }

 private:
  static constexpr size_t kLanes = 8;
  std::array<uint32_t, kLanes> lanes_{};
};

}  // namespace tactus
