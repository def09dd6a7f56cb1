#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/front_end.h"
#include "firmware/base/history.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// Whether sounds are being struck, which any beat needs. It opens after a few strikes: new sounds
// below 2 kHz that are more than noise or a pad ever makes, and are not the skirt of a hi-hat. When they stop it stays
// open for up to ten bars while the music goes on sounding, and for two seconds if it does not.
class StrikeGate {
 public:
  // `period_frames` is 0 when there is no tempo.
  void Update(const FrontEnd& front_end, float period_frames);

  bool open() const { return hold_s_ > 0; }
  // Open, though the drums have stopped.
  bool in_lull() const;
  // The sound is one of notes, and not of noise.
  bool HearsHeldNotes() const;

 private:
  static constexpr size_t kToneChannels = 32;

  // From 0 to 1, a frame after each new sound has peaked.
  float Strike(const FrontEnd& front_end);
  bool StillSounding(const FrontEnd& front_end);

  History<6> new_sound_;
  bool was_treble_ = false;
  std::array<float, kToneChannels> mean_channels_{};
  float seconds_since_strike_ = 1;
  float usual_height_ = 0;
  float evidence_ = 0;
  float music_loudness_ = 0;
  float earned_s_ = 0;
  float hold_s_ = 0;
  float quiet_s_ = 0;
};

}  // namespace tactus::fw
