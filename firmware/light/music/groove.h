#pragma once

#include "firmware/rhythm/music_state.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// The music as every look feels it. With no rhythm it follows loudness and onsets softly; as the rhythm grows it
// hands over, without a step, to the beat. In silence all but `pace` fall to zero.
class Groove {
 public:
  void Update(const MusicState& music, const Settings& settings, float seconds);

  // Once a picture has been drawn.
  void ForgetHit() { hit_ = 0; }

  // Whether the tracker's beats are to be shown.
  bool hears_beats() const { return hears_beats_; }
  // From 0 to 1.
  float lock() const { return lock_; }
  float loudness() const { return loudness_; }
  // The strength of a beat or an onset that is to be shown in this picture, else 0.
  float hit() const { return hit_; }
  // Jumps with each hit, and fades.
  float flash() const { return flash_; }
  // How large things should be.
  float swell() const { return swell_; }
  // How fast things should move: about a half at rest, and over two on a beat.
  float pace() const { return 0.45F + 0.5F * loudness_ + 1.4F * flash_; }

 private:
  float HitStrength(const MusicState& music) const;

  bool hears_beats_ = false;
  float lock_ = 0;
  float loudness_ = 0;
  float hit_ = 0;
  float flash_ = 0;
  float swell_ = 0;
  float seconds_since_sound_ = 60;
  float seconds_since_hit_ = 60;
};

}  // namespace tactus::fw
