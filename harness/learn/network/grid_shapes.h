#pragma once

// The curves over tempo and phase from which the losses are built, on the grid of firmware/rhythm/neural/beat_grid.h.

#include <array>
#include <cstddef>

#include "firmware/base/math.h"
#include "firmware/rhythm/neural/beat_grid.h"
#include "firmware/rhythm/neural/verdict.h"
#include "harness/learn/network/targets.h"

namespace tactus::learn {

inline constexpr size_t kWaves = 2 * fw::neural::kHarmonics;

// The cosines and then the sines of an Opinion.
inline float WaveAt(size_t wave, float turns) {
  const auto harmonic = static_cast<float>(wave % fw::neural::kHarmonics + 1);
  return wave < fw::neural::kHarmonics ? fw::CosTurns(harmonic * turns) : fw::SinTurns(harmonic * turns);
}

// The share of a knot of an Opinion in a tempo's log odds.
inline float KnotAt(size_t knot, size_t tempo) {
  const float place = static_cast<float>(tempo * (fw::neural::kTempoKnots - 1)) / fw::neural::kTempos;
  return fw::Max(1 - fw::Abs(place - static_cast<float>(knot)), 0);
}

// How right each tempo and each phase is, up to 1. A state is as right as their product.
struct RightStates {
  std::array<float, fw::neural::kTempos> tempos{};
  fw::neural::PhaseRow phases{};
};

[[gnu::always_inline]] inline RightStates RightStatesOf(const Target& target) {
  constexpr float kPhaseToleranceS = 0.025F, kTempoToleranceBins = 2;
  const float tempo = fw::Clamp(fw::neural::GridTempo(target.bpm), 0, fw::neural::kTempos + 4);
  const float tolerances_per_turn = 60 / (target.bpm * kPhaseToleranceS);
  RightStates right;
  for (int bin = 0; bin < static_cast<int>(right.tempos.size()); ++bin)
    right.tempos[bin] = fw::Gaussian((static_cast<float>(bin) - tempo) / kTempoToleranceBins);
  for (int bin = 0; bin < static_cast<int>(right.phases.size()); ++bin) {
    const float error = fw::WrapTurns(static_cast<float>(bin) / fw::neural::kPhases - target.phase);
    right.phases[bin] = fw::Gaussian(error * tolerances_per_turn);
  }
  return right;
}

}  // namespace tactus::learn
