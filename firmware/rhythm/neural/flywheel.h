#pragma once

#include <algorithm>

#include "firmware/base/math.h"

namespace tactus::fw::neural {

// Measures a steady tempo far more finely than the grid can, to carry the beat through a breakdown.
class Flywheel {
 public:
  void Advance() { phase_ = Fraction(phase_ + turns_per_frame_); }

  // Fits a line to trusted phases, which come `frames` apart. It ignores a few strays, and starts again after more.
  void Measure(float phase, float period_frames, float frames) {
    const float error = WrapTurns(phase - phase_);
    const bool stray = Abs(error) * period_frames > kStrayFrames || Abs(period_frames * turns_per_frame_ - 1) > 0.03F;
    strays_ = stray ? strays_ + 1 : 0;
    if (strays_ > (steady() ? kMostStrays : 0)) {
      *this = {};
      phase_ = phase;
      turns_per_frame_ = 1 / period_frames;
    } else if (!stray) {
      count_ = std::min(count_ + 1, kLongestFit);
      const auto n = static_cast<float>(count_);
      phase_ = Fraction(phase_ + error * (4 * n - 2) / (n * (n + 1)));
      turns_per_frame_ += error * 6 / (n * (n + 1) * frames);
    }
  }

  bool steady() const { return count_ >= kShortestFit; }
  float phase() const { return phase_; }
  // Only while steady.
  float period_frames() const { return 1 / turns_per_frame_; }

 private:
  static constexpr float kStrayFrames = 1.5F;
  // Counts of measurements. The first guess of the period is worth a few.
  static constexpr int kMostStrays = 10;
  static constexpr int kFirstFit = 4;
  static constexpr int kShortestFit = 20;
  static constexpr int kLongestFit = 80;

  float phase_ = 0;
  float turns_per_frame_ = 0;
  int count_ = kFirstFit;
  int strays_ = 0;
};

}  // namespace tactus::fw::neural
