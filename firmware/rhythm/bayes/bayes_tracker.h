#pragma once

#include "firmware/rhythm/bayes/tempo_evidence.h"
#include "firmware/rhythm/bayes/tempo_posterior.h"
#include "firmware/rhythm/cbss.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// Fuses several kinds of evidence into a posterior over tempo, and finds the beats at that tempo with the CBSS.
class BayesTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  // True when the tempo has leapt rather than drifted.
  bool FollowTempo(const TrackerInput& input);
  float CorrectedPhase(const TrackerInput& input);

  TempoEvidence evidence_;
  TempoPosterior posterior_;
  Cbss cbss_;
  float period_frames_ = 0;
  float smoothing_ = 0;
  float periodicity_ = 0;
  float confidence_ = 0;
  float phase_correction_ = 0;
  float ms_since_tempo_ = 0;
};

}  // namespace tactus::fw
