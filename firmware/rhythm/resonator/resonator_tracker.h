#pragma once

#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/resonator/novelty.h"
#include "firmware/rhythm/resonator/tactus_resolver.h"

namespace tactus::fw {

// A bank of resonators finds the tempo, and a phase-locked loop keeps the beat at it.
class ResonatorTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;
  bool Show(const Settings& settings, std::string_view topic, TextWriter& out) const override;

 private:
  void SteerLoop(const TrackerInput& input);

  Novelty novelty_;
  GoertzelBank bank_;
  TempoSalience salience_;
  IntervalHistogram intervals_;
  TactusResolver resolver_;
  Pulse loop_;
  float standing_error_turns_ = 0;
};

}  // namespace tactus::fw
