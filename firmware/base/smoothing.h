#pragma once

#include "firmware/base/math.h"
#include "firmware/base/time.h"

namespace tactus::fw {

// The share of the way that a one-pole filter with this time constant moves in one frame.
constexpr float FrameRate(float seconds) { return kFrameSeconds / (seconds + kFrameSeconds / 2); }

// Moves `value` towards `target` by one frame of such a filter.
constexpr void Follow(float& value, float target, float seconds) {
  value = FlushTiny(Lerp(value, target, FrameRate(seconds)));
}

// The plain mean of all values at first, so that it is right from the start, and a one-pole filter later.
class RunningMean {
 public:
  constexpr float Add(float value, float seconds) {
    const float rate = Max(starting_rate_, FrameRate(seconds));
    starting_rate_ = rate / (1 + rate);
    mean_ = FlushTiny(Lerp(mean_, value, rate));
    return mean_;
  }
  constexpr float value() const { return mean_; }

 private:
  float mean_ = 0;
  float starting_rate_ = 1;
};

}  // namespace tactus::fw
