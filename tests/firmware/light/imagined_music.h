#pragma once

#include <array>

#include "firmware/audio/bands.h"
#include "firmware/base/smoothing.h"
#include "firmware/rhythm/music_state.h"

namespace tactus::testing {

// What a perfect tracker would report of a band that plays as it is told. It is the same on every processor.
class ImaginedBand {
 public:
  fw::MusicState Next() {
    const bool beat = (phase_ += bpm / 60 * fw::kFrameSeconds) >= 1;
    if (beat) phase_ -= 1;
    if (beat) place_ = place_ % beats_per_bar + 1;
    kick_ = beat ? 1 : 0.85F * kick_;
    for (size_t channel = 0; channel < spectrum_.size(); ++channel) {
      spectrum_[channel] = volume * (channel < 8 ? bass : 0.1F * treble) * (0.2F + kick_);
    }
    fw::Follow(strength_, volume > 0 ? 1 : 0, 0.5F);
    fw::MusicState music;
    music.beat = beat && volume > 0;
    music.beat_in_bar = static_cast<uint8_t>(place_);
    music.bar_margin = bar_margin;
    music.bpm = bpm;
    music.phase = phase_;
    music.rhythm_strength = strength_;
    music.energy = volume > 0 ? 0.3F + 0.6F * kick_ : 0;
    music.spectrum = spectrum_;
    return music;
  }

  float bpm = 120;
  int beats_per_bar = 4;
  float bar_margin = 12;
  float volume = 0.05F;
  float bass = 1;
  float treble = 1;

 private:
  float phase_ = 0;
  int place_ = 0;
  float kick_ = 0;
  float strength_ = 0;
  fw::Channels spectrum_{};
};

}  // namespace tactus::testing
