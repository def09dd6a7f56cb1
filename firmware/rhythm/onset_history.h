#pragma once

#include <cstddef>

#include "firmware/base/history.h"
#include "firmware/base/smoothing.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// The last six seconds of the signal that trackers follow, one value a frame.
class OnsetHistory {
 public:
  static constexpr size_t kFrames = 384;

  // `delay_frames` is how long before the end of this frame a sound began that makes `strength` peak now.
  void Push(const Settings& settings, float strength, float delay_frames);

  // Smoothed over `odfsmooth` frames, and never negative. The scale depends on the music: compare with mean().
  const History<kFrames>& strength() const { return strength_; }
  // The same less its local mean, unless `odfmeansub` is off.
  const History<kFrames>& centred() const { return centred_; }
  float mean() const { return mean_.value(); }
  // As for Push, with the smoothing added.
  float delay_frames() const { return delay_frames_; }

 private:
  History<16> unsmoothed_;
  History<kFrames> strength_;
  History<kFrames> centred_;
  RunningMean mean_;
  float delay_frames_ = 0;
};

}  // namespace tactus::fw
