#pragma once

#include "firmware/rhythm/fourier_tempogram.h"
#include "firmware/rhythm/interval_histogram.h"
#include "firmware/rhythm/onset_periodicity.h"
#include "firmware/rhythm/tempo.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// Gathers four kinds of evidence for each tempo, and weighs them into one likelihood.
class TempoEvidence {
 public:
  // Call once a frame, with the period now believed, or 0.
  void Gather(const TrackerInput& input, float period_frames);

  // The product of the four, each scaled to peak at 1 and raised to its weight. Zero outside the tempo range.
  void Likelihood(const Settings& settings, TempoCurve& likelihood) const;

  const OnsetPeriodicity& periodicity() const { return periodicity_; }

 private:
  OnsetPeriodicity periodicity_;
  FourierTempogram tempogram_;
  IntervalHistogram intervals_;
};

}  // namespace tactus::fw
