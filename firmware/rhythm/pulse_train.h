#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "firmware/base/math.h"
#include "firmware/rhythm/onset_history.h"

namespace tactus::fw {

// A steady beat that runs on by itself.
struct Pulse {
  float period_frames = 0;  // 0 for none
  float phase = 0;          // at the newest onset value: 0 on the beat, rising to 1

  bool running() const { return period_frames > 0; }
  void Advance() { Shift(running() ? 1 / period_frames : 0); }
  void Shift(float turns) { phase = Fraction(phase + turns); }
  // The shorter way round, from -0.5 to 0.5.
  float TurnsTo(float other_phase) const { return WrapTurns(other_phase - phase); }
};

struct PhaseFit {
  float phase = 0;
  float clarity = 0;  // from 0 to 1: how far it stands out from the other phases
};

// The phase at which a train of pulses with this period meets the most onset strength, newer onsets counting more.
// A rival must beat the phase that is `held` by a margin, so that equal on-beats and off-beats do not alternate.
PhaseFit FitPulseTrain(const OnsetHistory& onsets, float period_frames, std::optional<float> held = std::nullopt);

// The same choice among `strengths`, one for each frame of the latest period, newest first.
PhaseFit PickPhase(std::span<const float> strengths, float period_frames, std::optional<float> held);

// Frames in the period of the slowest tempo, and one to spare.
inline constexpr size_t kLongestPeriodFrames = 96;

}  // namespace tactus::fw
