#pragma once

#include "firmware/audio/onsets/detection.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Finds onsets where the band-weighted flux rises sharply past its recent mean, unless a gate objects.
class FluxDetector {
 public:
  Detection Update(const Settings& settings, const OnsetClues& clues);

 private:
  // The flux over its threshold; with `bandflux_perbandthresh`, the largest such ratio of any band too.
  float ThresholdRatio(const Settings& settings, const BandValues& weighted) const;
  // Holds a detection back until the flux has shown that it dies away.
  Detection AwaitDecay(const Settings& settings, Detection detection);

  float flux_ = 0;
  float mean_ = 0;
  BandValues band_means_{};
  Detection pending_;
  float pending_peak_ = 0;
  int frames_to_wait_ = 0;
};

}  // namespace tactus::fw
