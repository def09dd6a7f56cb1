#pragma once

#include <cstdint>

#include "firmware/light/music/groove.h"
#include "firmware/rhythm/music_state.h"

namespace tactus::fw {

// The lights' count of beats and bars. It runs on through a gap, and drifts slowly without music, so that whatever
// moves by it never stops or jumps. It follows the tracker's count only once that has held for some beats.
class Bar {
 public:
  void Update(const MusicState& music, const Groove& groove, float seconds);

  // Whether the count can be trusted. While it cannot, no beat is treated as the first.
  bool sure() const { return sure_; }
  // In this frame: a beat was heard; the count reached the first beat of a bar, heard or not.
  bool on_beat() const { return on_beat_; }
  bool began() const { return began_; }
  bool on_downbeat() const { return on_beat_ && began_ && sure_; }

  int beats_per_bar() const { return beats_per_bar_; }
  // From 0.
  int place() const { return place_; }
  // Both wrap.
  uint32_t beats() const { return beats_; }
  uint32_t bars() const { return bars_; }
  float beat_seconds() const { return beat_seconds_; }

  // From 0 to 1 through the beat, and through the bar.
  float beat_phase() const;
  float phase() const { return (static_cast<float>(place_) + beat_phase()) / static_cast<float>(beats_per_bar_); }
  // The same as `phase`, but it hurries or slows where that would jump. It runs over eight bars, from 0 to 8.
  float travel() const { return travel_; }

  // These jump and fade. The first is 1 for a downbeat and about a half for another beat; the second is of downbeats.
  float kick() const { return kick_; }
  float accent() const { return accent_; }

 private:
  void CountOn();
  void Reconcile(const MusicState& music);
  void Travel(float beats);

  int beats_per_bar_ = 4;
  int place_ = 0;
  uint32_t beats_ = 0;
  uint32_t bars_ = 0;
  float beat_seconds_ = 2;
  float beat_age_ = 0;  // in beats
  int beats_unheard_ = 99;
  int last_told_ = 0;     // the tracker's place of the last beat, from 1
  int steady_beats_ = 0;  // for which the tracker has counted straight on
  float trust_ = 0;
  bool sure_ = false;
  bool on_beat_ = false;
  bool began_ = false;
  float travel_ = 0;
  float kick_ = 0;
  float accent_ = 0;
};

}  // namespace tactus::fw
