#pragma once

#include <cstdint>

#include "firmware/base/math.h"

namespace tactus::fw {

// What is left after `seconds` of something that fades with this time constant. Two half steps equal one whole.
constexpr float Fade(float seconds, float time_constant) { return Exp(-seconds / time_constant); }

constexpr void Approach(float& value, float target, float seconds, float time_constant) {
  value = FlushTiny(Lerp(target, value, Fade(seconds, time_constant)));
}

// Like Ramp, with rounded corners.
constexpr float SmoothRamp(float x, float zero, float one) {
  const float share = Ramp(x, zero, one);
  return share * share * (3 - 2 * share);
}

// 1 at zero, falling smoothly to nothing at ±1.
constexpr float Bump(float x) { return Square(Max(0, 1 - x * x)); }

// The part after the point, of a number that is not negative: half the cost of Fraction.
constexpr float Cycle(float turns) { return turns - static_cast<float>(static_cast<uint32_t>(turns)); }

// Like a cosine between 0 and 1, at a third of the cost: 1 on whole turns. `turns` is not negative.
constexpr float Wave(float turns) {
  const float ramp = Abs(2 * Cycle(turns) - 1);
  return ramp * ramp * (3 - 2 * ramp);
}

// From 0 up to 1, without pattern, and always the same for one number.
constexpr float Scatter(uint32_t number) {
  number = (number ^ number >> 15) * 0x9E3779B1U + 0x7F4A7C15U;
  number = (number ^ number >> 15) * 0x85EBCA6BU;
  return static_cast<float>((number ^ number >> 13) & 0xFFFF) * 0x1p-16F;
}

}  // namespace tactus::fw
