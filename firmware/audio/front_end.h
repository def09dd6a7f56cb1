#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "firmware/audio/bands.h"
#include "firmware/audio/microphone.h"
#include "firmware/audio/spectrum.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// From samples to onsets. Nothing it gives depends on how loud the music is.
class FrontEnd {
 public:
  // `bpm` shortens the pause between transients in fast music; 0 when unknown.
  void Process(const Settings& settings, std::span<const int16_t, kFrameSamples> frame, float bpm);

  Microphone& microphone() { return microphone_; }
  const Microphone& microphone() const { return microphone_; }
  const Spectrum& spectrum() const { return spectrum_; }

  // How much each band has just grown: about 1 for a drum hit, and never negative.
  const BandValues& flux() const { return flux_; }
  // The bands as one signal.
  float onset_strength() const { return onset_strength_; }
  // From 0 to 1 in the frame in which an onset is detected, else 0.
  float transient() const { return transient_; }

 private:
  Microphone microphone_;
  Spectrum spectrum_;
  std::array<float, Spectrum::kBins> previous_{};
  RunningMean loudness_;
  RunningMean mean_strength_;
  BandValues flux_{};
  float onset_strength_ = 0;
  float transient_ = 0;
  float seconds_since_transient_ = 1;
};

}  // namespace tactus::fw
