#pragma once

#include "firmware/rhythm/autocorrelation.h"
#include "firmware/rhythm/cbss.h"
#include "firmware/rhythm/tempo.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// Fuses several kinds of evidence into a posterior over tempo, and finds the beats at that tempo with the CBSS.
class BayesTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  void UpdateTempo(const Settings& settings);

  Autocorrelation<OnsetHistory::kFrames> autocorrelation_;
  TempoCurve posterior_{};
  Cbss cbss_;
  float bpm_ = 120;
  float periodicity_ = 0;
  float ms_since_tempo_ = 0;
};

}  // namespace tactus::fw
