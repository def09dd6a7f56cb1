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
    bool coasting = false;  // keep counting at the period, whatever the score says
  };

  // Call once a frame. `onset` is not negative, and the period is that of 40 to 240 BPM.
  void Update(float onset, float period_frames, Tuning tuning);
  // Scores the last three seconds anew, as if the latest period had held all along. Call it after a leap in tempo.
  void Reconsider();

  // At the newest onset value: 0 on the beat, rising to 1.
  float phase() const { return Fraction(1 - frames_to_beat_ / period_frames_); }
  // The score expected at the coming beat over the recent mean score: above 1 when beats stand out.
  float contrast() const { return contrast_; }

 private:
  static constexpr size_t kLongestGap = 144;

  void ShapeWindow();
  void Accumulate(float onset, float mean_seconds);
  float BestPredecessor(const float* newest_first) const;
  // Frames to the best next beat. `leeway_beats` is how far from the countdown it may easily stray.
  float Predict(float leeway_beats);

  History<192> onsets_;
  History<kLongestGap> scores_;
  std::array<float, kLongestGap> window_{};  // by the age of a score before the next one is pushed
  size_t first_age_ = 0;
  size_t end_age_ = 0;
  Tuning tuning_;
  float period_frames_ = 1;
  RunningMean mean_;
  float frames_to_beat_ = 0;
  float contrast_ = 0;
  bool predicted_ = false;
};

}  // namespace tactus::fw
