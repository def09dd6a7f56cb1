#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/store/take.h"

namespace tactus {

// How a runner pairs takes, and what its trials cost. The defaults are those of plays on a rig.
struct Terms {
  // Trials that agree in track, repeat and device slot hear the very same sound, whatever their stage. Nothing then
  // rotates: each candidate has a trial on every device, and gains are paired within takes.
  bool repeats_sound = false;
  // They take no time on a rig, so there is little to gain by asking for fewer.
  bool trials_are_cheap = false;
  std::vector<std::string> fixed_settings = {};  // those that it cannot vary
};

// Where a procedure gets its measurements. It cannot tell a real rig from a simulated one, or a fresh play from one
// that was stored before an interruption.
class TakeSource {
 public:
  virtual ~TakeSource() = default;

  // One take for each trial, in order. Trials of the same stage, track and repeat share a play when their device slots
  // differ. A faulty take is redone; one that keeps failing comes back invalid.
  virtual std::vector<Take> Measure(std::span<const Trial> trials) = 0;
};

}  // namespace tactus
