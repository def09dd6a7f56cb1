#pragma once

#include "firmware/base/autocorrelation.h"
#include "firmware/rhythm/fourier_tempogram.h"
#include "firmware/rhythm/interval_histogram.h"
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

  // A period near `period_frames`, made exact by the peaks at its multiples.
  float RefinePeriod(float period_frames) const;
  // From 0 to 1: how well the signal repeats at this period.
  float Periodicity(float period_frames) const;

 private:
  float MemorySeconds(const OnsetHistory& onsets, float period_frames);

  Autocorrelation<OnsetHistory::kFrames> autocorrelation_;
  FourierTempogram tempogram_;
  IntervalHistogram intervals_;
  float recent_echo_ = 0;
  float recent_power_ = 0;
};

}  // namespace tactus::fw
