#pragma once

#include <array>
#include <cstdint>

#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/tempo_salience.h"

namespace tactus::fw {

// Follows four tempos at once, each with its own phase, and shows the one that has earned the most confidence.
class HypothesesTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;
  bool Show(const Settings& settings, std::string_view topic, TextWriter& out) const override;
  void WriteDebug(const Settings& settings, TextWriter& out) const override;

 private:
  struct Hypothesis {
    Pulse pulse;            // not running in a free slot
    float strength = 0;     // the salience of its tempo
    float consistency = 0;  // how well its phase has foretold the onsets
    float beats = 0;        // since it was made
    float unseen_s = 0;     // since a peak last matched it; an age, unlike a time, cannot wrap

    float Confidence() const;
  };

  void Age(const TrackerInput& input);
  void Match(const TrackerInput& input, float period_frames);
  size_t SlotToReuse() const;
  void Review(const TrackerInput& input, Hypothesis& hypothesis);
  void Promote(const Settings& settings);
  void WriteSlot(size_t slot, TextWriter& out) const;

  TempoSalience salience_;
  std::array<Hypothesis, 4> slots_;  // the first is the primary
  float quiet_s_ = 0;
  // What happened in this frame, for the debug lines.
  uint8_t created_ = 0;  // a bit for each slot
  bool promoted_ = false;
  bool reviewed_ = false;
};

}  // namespace tactus::fw
