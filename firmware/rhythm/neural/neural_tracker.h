#pragma once

#include "firmware/rhythm/neural/bar_filter.h"
#include "firmware/rhythm/neural/beat_filter.h"
#include "firmware/rhythm/neural/flywheel.h"
#include "firmware/rhythm/neural/rhythm_gate.h"
#include "firmware/rhythm/onset_periodicity.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// Decodes the network's verdicts into tempo, phase and place in the bar, and decides by itself when there is a beat.
class NeuralTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  void Step(const TrackerInput& input, const neural::Verdict& verdict);
  void EndStride(const neural::Verdict& verdict);
  void CountBar(float after_downbeat);
  bool IsCoasting() const;
  float phase() const { return IsCoasting() ? flywheel_.phase() : guess_.phase; }

  OnsetPeriodicity periodicity_;
  neural::BeatFilter filter_;
  neural::BeatGuess guess_;  // moved on to the end of the latest frame
  float period_frames_ = 0;
  float confidence_ = 0;

  neural::RhythmGate gate_;
  neural::Flywheel flywheel_;

  neural::BarFilter bar_;
  bool counted_ = false;
};

}  // namespace tactus::fw
