#pragma once

#include "firmware/audio/content.h"
#include "firmware/rhythm/music_state.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Works out what the lights follow (rhythm strength, energy, pulse and onset density) from the rest of the state.
class LightDrive {
 public:
  void Update(const Settings& settings, const ContentDescriptors& content, bool gate_open, MusicState& state);

 private:
  float onsets_per_second_ = 0;
  float rhythm_strength_ = 0;
  float pulse_ = 0;
};

}  // namespace tactus::fw
