#pragma once

#include <cstdint>
#include <optional>

#include "firmware/base/history.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Turns a tracker's period and phase, which may jump, into beats: announced in the frame before they fall, timed to the
// sample, and never two close together.
class BeatClock {
 public:
  // `phase` is that of `delay_frames` before the end of this frame. With no period the clock stands still.
  // Gives the samples from the end of this frame to a beat that falls before the end of the next.
  std::optional<uint16_t> Advance(const Settings& settings, float period_frames, float phase, float delay_frames);

  // At the end of this frame.
  float phase() const { return phase_; }
  // 1 when the last `stabilitywin` beats were evenly spaced, falling to 0.
  float stability() const { return stability_; }

 private:
  void MeasureStability(const Settings& settings);

  History<16> intervals_;
  float frames_since_beat_ = 1000;
  float phase_ = 0;
  float stability_ = 0;
};

}  // namespace tactus::fw
