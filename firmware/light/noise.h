#pragma once

#include "firmware/base/math.h"

namespace tactus::fw {

// The noise repeats after this distance in x and in y.
inline constexpr float kNoisePeriod = 512;

// Smooth, from about -1 to 1, with features about one unit across.
float SimplexNoise(float x, float y);

// The sum of `octaves` layers, each twice as fine and half as strong as the last. Also from about -1 to 1.
float Turbulence(float x, float y, int octaves);

// A place in the noise that can move for ever without a jump or a loss of precision.
class NoiseScroll {
 public:
  float Advance(float distance) {
    offset_ += distance;
    if (offset_ >= kNoisePeriod) offset_ -= kNoisePeriod;
    return offset_;
  }

 private:
  float offset_ = 0;
};

}  // namespace tactus::fw
