#pragma once

#include "firmware/rhythm/neural/beat_filter.h"
#include "firmware/rhythm/neural/flywheel.h"
#include "firmware/rhythm/neural/rhythm_gate.h"
#include "firmware/rhythm/onset_periodicity.h"
#include "firmware/rhythm/tempo.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// Decodes the network's verdicts into tempo and phase.
class NeuralTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  void Step(const TrackerInput& input, const neural::Verdict& verdict);
  void EndStride(const neural::Verdict& verdict);
  void FoldIntoRange(const TempoRange& range, BeatEstimate& estimate);
  bool IsCoasting() const;

  OnsetPeriodicity periodicity_;
  neural::BeatFilter filter_;
  neural::BeatGuess guess_;  // moved on to the end of the latest frame
  float period_frames_ = 0;
  float pair_phase_ = 0;  // goes round once in two beats
  float confidence_ = 0;

  neural::RhythmGate gate_;
  neural::Flywheel flywheel_;
  bool in_lull_ = false;
};

}  // namespace tactus::fw
