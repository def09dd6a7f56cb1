#pragma once

// The rise and fall of the music. Levels are in octaves (6 dB each) against the loudest of the last minute or so, so
// nothing here depends on the volume. A breakdown is a stretch without the bass, a build is one in which the treble
// grows, and the drop is the return of the bass. The music has changed when one bar sounds unlike those before it.

#include <array>

#include "firmware/light/music/bar.h"
#include "firmware/light/music/tone.h"

namespace tactus::fw {

class Dynamics {
 public:
  void Update(const Tone& tone, const Bar& bar, const Groove& groove, float seconds);

  // All from 0 to 1. Whether there is music: it lasts through a breakdown, in which there may be no beat.
  float presence() const { return presence_; }
  // How hard the music is playing; 0 without any.
  float energy() const { return energy_; }
  float calm() const { return calm_; }
  float build() const { return build_; }
  // Jumps at the drop, and fades over a bar or so.
  float burst() const { return burst_; }

  // In this frame.
  bool dropped() const { return dropped_; }
  // As a bar begins: the one that has just ended was the first of something new.
  bool changed() const { return changed_; }

 private:
  using Colouring = std::array<float, 4>;  // the level of every three bands

  void FollowBass(float bass, const Bar& bar, float seconds);
  void CompareBars(const Colouring& sizes, const Bar& bar);

  float presence_ = 0;
  float energy_ = 0;
  float calm_ = 0;
  float build_ = 0;
  float burst_ = 0;
  bool dropped_ = false;
  bool changed_ = false;

  float seconds_without_beat_ = 99;
  float bass_peak_ = 0;    // held over the gaps between kicks
  float bass_before_ = 0;  // the same, a moment ago
  float bass_mean_ = 0;
  float bass_peak_reference_ = 0;
  float bass_mean_reference_ = 0;
  float seconds_calm_ = 0;
  float loudness_ = 0;
  float loudness_reference_ = 0;
  float treble_now_ = 0;
  float treble_lately_ = 0;

  Colouring bar_sum_{};
  float bar_frames_ = 0;
  std::array<Colouring, 2> earlier_bars_{};  // newest first
  float usual_difference_ = 1;
};

}  // namespace tactus::fw
