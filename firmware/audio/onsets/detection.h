#pragma once

#include "firmware/audio/bands.h"

namespace tactus::fw {

// What the onset detectors see of one frame.
struct OnsetClues {
  const Channels& channels;
  BandValues flux;         // BandFlux::attack
  float new_sound;         // see NewSound
  float loudness;          // the recent RMS level, on the scale of `channels`
  float rms;               // of this frame
  float level;             // normalised, 0 to 1
  float phase_deviation;   // already weighted; 0 when off
  float complex_distance;  // 0 unless its detector is on
};

// One detector's opinion of one frame. Both are from 0 to 1, and 0 when it heard no onset.
struct Detection {
  float strength = 0;
  float confidence = 0;
};

// For a value that has reached `ratio` times its threshold.
constexpr Detection DetectionAt(float ratio) {
  const float confidence = 1 - 0.5F / ratio;
  return {ratio < 4 ? ratio / 4 : 1, confidence};
}

}  // namespace tactus::fw
