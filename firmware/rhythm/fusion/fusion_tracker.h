#pragma once

#include <array>

#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/tempo_salience.h"

namespace tactus::fw {

// One tempo from the autocorrelation, and three independent opinions on its phase, fused by their confidence.
class FusionTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;
  bool Show(const Settings& settings, std::string_view topic, TextWriter& out) const override;

 private:
  enum Source : uint8_t { kAutocorrelation, kPulseTrain, kComb, kSources };

  struct Opinion {
    float phase = 0;
    float weight = 0;  // its confidence times its setting
  };

  void ChooseTempo();
  void AskSources(const TrackerInput& input);
  PhaseFit FollowStrongestOnset(const OnsetHistory& onsets);
  void Fuse();
  void TakeHint(const TrackerInput& input);

  TempoSalience salience_;
  Pulse pulse_;
  History<kLongestPeriodFrames> comb_;
  Pulse strongest_;  // where the strongest onset of each period has been falling
  float strongest_steadiness_ = 0;
  std::array<Opinion, kSources> opinions_;
  float consensus_ = 0;  // 1 when all agree
  float hint_turns_ = 0;
  int estimates_outvoted_ = 0;
};

}  // namespace tactus::fw
