#pragma once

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

}  // namespace tactus::fw
