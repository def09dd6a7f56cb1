#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/history.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// The cumulative beat strength signal: each frame's onset strength plus the best score about one period earlier, so
// that it peaks on chains of evenly spaced onsets. Halfway between beats it is run on into the future to predict the
// next beat, and a countdown to that gives the phase.
class Cbss {
 public:
  struct Tuning {
    float history_share = 0.9F;
    float tightness = 5;
  };

  void Update(float onset, float period_frames, Tuning tuning);
  // Moves the next beat later by this many frames.
  void Delay(float frames) { frames_to_beat_ += frames; }

  // At the newest onset value: 0 on the beat, rising to 1.
  float phase() const;
  // The score expected at the coming beat over the recent mean score: above 1 when beats stand out.
  float contrast() const { return contrast_; }
  float score() const { return scores_[0]; }

 private:
  static constexpr size_t kLongestGap = 144;

  void ShapeWindow(float period_frames, float tightness);
  float BestPredecessor(const float* newest_first) const;
  void Predict();

  History<kLongestGap> scores_;
  std::array<float, kLongestGap> window_{};  // by the age of a score before the next one is pushed
  size_t first_age_ = 0;
  size_t end_age_ = 0;
  float window_period_ = 0;
  float window_tightness_ = 0;
  float period_frames_ = 1;
  RunningMean mean_;
  float frames_to_beat_ = 0;
  float contrast_ = 0;
  bool predicted_ = false;
};

}  // namespace tactus::fw
