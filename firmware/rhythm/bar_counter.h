#pragma once

#include <array>
#include <cstdint>

#include "firmware/audio/front_end.h"
#include "firmware/rhythm/bar_clues.h"
#include "firmware/rhythm/neural/bar_network.h"
#include "firmware/rhythm/neural/beat_summary.h"
#include "firmware/rhythm/tracker.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Counts beats in bars of three or four: by BarClues, and by the bar network too while the main network runs.
class BarCounter {
 public:
  // Call once a frame, before OnBeat. `phase` is the beat clock's.
  void Listen(const FrontEnd& front_end, const Activation& activation, float phase);
  // Call for each beat as it is announced. Returns its place in the bar from 1, or 0 while that is unknown.
  uint8_t OnBeat(const Settings& settings, neural::Model model);
  // By how much that place beat the next best, in log odds. The clues alone give a middling figure.
  float margin() const { return network_running_ ? margin_ : kMarginOfClues; }

 private:
  static constexpr float kMarginOfClues = 5;

  uint8_t AskNetwork(neural::Model model, MeterChoice choice);

  BarClues clues_;
  neural::BeatSummary summary_;
  neural::BarNetwork network_;
  std::array<float, neural::kBarPlaces> scores_{};  // for the latest beat
  float margin_ = 0;
  float after_downbeat_ = 0;
  bool network_running_ = false;
  int beats_heard_ = 0;
};

}  // namespace tactus::fw
