#pragma once

#include "firmware/base/autocorrelation.h"
#include "firmware/rhythm/onset_history.h"

namespace tactus::fw {

// At which periods the onset signal repeats. It remembers long while the pulse holds, and forgets when it breaks.
class OnsetPeriodicity {
 public:
  // Call once a frame, with the period now believed, or 0.
  void Update(const OnsetHistory& onsets, float period_frames);

  // How strongly a comb filter with this delay and feedback would ring.
  float Resonance(float period_frames, float feedback) const;
  // How well a beat of this period is borne out by its halves and quarters, and by its bar.
  float MetricalSupport(float period_frames) const;
  // From 0 to 1: how well the signal repeats at this period.
  float Strength(float period_frames) const;
  // A period near `period_frames`, made exact by the peaks at its multiples.
  float Refine(float period_frames) const;

 private:
  float MemorySeconds(const OnsetHistory& onsets, float period_frames);

  Autocorrelation<OnsetHistory::kFrames> autocorrelation_;
  float recent_echo_ = 0;
  float recent_power_ = 0;
};

}  // namespace tactus::fw
