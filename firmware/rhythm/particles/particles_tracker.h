#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/random.h"
#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/tempo_salience.h"

namespace tactus::fw {

// A particle filter over period and position in the beat. Particles gain weight when onsets fall on their beats, and
// four times a second the heavy ones are copied over the light ones. Some are sent to try half and double the tempo.
class ParticlesTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  static constexpr size_t kParticles = 256;
  using PerParticle = std::array<float, kParticles>;

  void Observe(const TrackerInput& input);
  void Weigh();
  void FindMode();
  // The weight of the particles around `centre`, which is moved to their mean.
  float Gather(Pulse& centre) const;
  void Resample(const Settings& settings);
  void Investigate(const TrackerInput& input);
  void Place(size_t particle, Pulse pulse, const TempoRange& range);

  TempoSalience salience_;
  Random random_;
  PerParticle beats_per_frame_{};
  PerParticle phases_{};
  PerParticle weights_{};  // as logarithms between resamplings
  Pulse mode_;
  float mode_share_ = 0;
  RunningMean onset_power_;
};

}  // namespace tactus::fw
