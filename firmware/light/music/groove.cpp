#include "firmware/light/music/groove.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr float kAudibleEnergy = 0.08F;
// An onset may be anything, so it is shown more softly than a beat, and never in a flicker.
constexpr float kOnsetHitStrength = 0.55F;
constexpr float kLeastSecondsBeforeOnsetHit = 0.34F;
constexpr float kSameEventSeconds = 0.08F;
constexpr float kWeakestHit = 0.05F;

}  // namespace

void Groove::Update(const MusicState& music, const Settings& settings, float seconds) {
  const float beat_seconds = 60 / Max(music.bpm, 40);
  lock_ = settings.Number("beatdepth") * SmoothRamp(music.rhythm_strength, 0.2F, 0.7F);
  Approach(loudness_, music.energy, seconds, music.energy > loudness_ ? 0.12F : 0.9F);
  seconds_since_sound_ = music.energy > kAudibleEnergy ? 0 : seconds_since_sound_ + seconds;
  // A tracker carries on for a while after the music stops. Its beats are shown only if the last one was heard.
  const bool audible = seconds_since_sound_ <= 1.1F * beat_seconds;
  hears_beats_ = audible && music.rhythm_strength > 0.2F;

  const float strength = audible ? HitStrength(music) : 0;
  seconds_since_hit_ = strength >= kWeakestHit ? 0 : seconds_since_hit_ + seconds;
  if (strength >= kWeakestHit) hit_ = Max(hit_, strength);
  Approach(flash_, 0, seconds, Lerp(0.22F, settings.Number("beatfade") * beat_seconds, lock_));
  flash_ = Max(flash_, hit_);
  swell_ = Clamp01(Lerp(0.6F, 0.25F, lock_) * loudness_ + 0.8F * flash_);
}

float Groove::HitStrength(const MusicState& music) const {
  const float beat = !music.beat ? 0 : music.beat_in_bar > 1 ? 0.85F : 1;
  const float onset = music.transient > 0 ? music.pulse : 0;
  const float hit = Lerp(kOnsetHitStrength * onset, beat, lock_);
  // A doubtful beat is shown faintly, and the onset that bears it out may then raise it.
  const bool confirms = seconds_since_hit_ < kSameEventSeconds && hit > 1.5F * flash_;
  return lock_ * beat > 0 || confirms || seconds_since_hit_ >= kLeastSecondsBeforeOnsetHit ? hit : 0;
}

}  // namespace tactus::fw
