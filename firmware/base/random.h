#pragma once

#include <cstdint>

namespace tactus::fw {

// A small generator (xorshift) with the same sequence on every processor.
// Make one call to a statement: compilers differ in the order in which they evaluate arguments and operands.
class Random {
 public:
  constexpr explicit Random(uint32_t seed = 1) : state_((seed * 0x9E3779B9U) ^ 0x85EBCA6BU) {
    if (state_ == 0) state_ = 1;
  }

  constexpr uint32_t Next() {
    state_ ^= state_ << 13;
    state_ ^= state_ >> 17;
    state_ ^= state_ << 5;
    return state_;
  }
  // From 0 up to but not including `count`.
  constexpr uint32_t Below(uint32_t count) { return static_cast<uint32_t>((uint64_t{Next()} * count) >> 32); }
  // From 0 up to but not including 1.
  constexpr float Uniform() { return static_cast<float>(Next() >> 8) * 0x1p-24F; }
  constexpr float Between(float low, float high) { return low + (high - low) * Uniform(); }
  constexpr bool Chance(float probability) { return Uniform() < probability; }
  // Bell-shaped with mean 0 and deviation 1: the sum of four bytes, so never beyond 3.5.
  constexpr float Normal() {
    const uint32_t bits = Next();
    const uint32_t sum = (bits & 0xFF) + ((bits >> 8) & 0xFF) + ((bits >> 16) & 0xFF) + (bits >> 24);
    return (static_cast<float>(sum) - 510) * (1 / 147.8F);
  }

 private:
  uint32_t state_;
};

}  // namespace tactus::fw
