#pragma once

// The states of the hidden Markov model, tempo by phase, and how belief moves between them. Training shares all this.

#include <array>
#include <cstddef>

#include "firmware/base/math.h"
#include "firmware/base/time.h"

namespace tactus::fw::neural {

// The network's slow part and the decoder take a step every second frame, and belief moves once in a stride of steps.
inline constexpr size_t kStepFrames = 2;
inline constexpr size_t kStrideSteps = 8;
inline constexpr float kStepSeconds = kStepFrames * kFrameSeconds;

inline constexpr size_t kTempos = 80;
inline constexpr size_t kTemposPerOctave = 40;
inline constexpr float kGridSlowestBpm = 54;
inline constexpr size_t kPhases = 32;

using PhaseRow = std::array<float, kPhases>;
using Grid = std::array<PhaseRow, kTempos>;

constexpr float GridBpm(float tempo) { return kGridSlowestBpm * Exp2(tempo / kTemposPerOctave); }
constexpr float GridTempo(float bpm) { return Log2(bpm / kGridSlowestBpm) * kTemposPerOctave; }

// How many phase bins each tempo advances in a step.
inline constexpr auto kBinsPerStep =
    Tabulate<kTempos>([](float tempo) { return GridBpm(tempo) / 60 * kStepSeconds * kPhases; });

// Moves a row on by `bins`, of either sign. A quadratic spline blurs every row alike, whatever the fraction, so that
// no tempo is favoured; that blur is also the model's allowance for loose timing.
inline void Rotate(PhaseRow& row, float bins, float gain) {
  const int32_t whole = RoundToInt(bins);
  const float fraction = bins - static_cast<float>(whole);
  const float further = gain * Square(0.5F + fraction) / 2, nearer = gain * Square(0.5F - fraction) / 2;
  const float middle = gain - further - nearer;
  std::array<float, 2 * kPhases + 2> twice;
  for (size_t i = 0; i < kPhases; ++i) twice[i] = twice[kPhases + i] = row[i];
  twice[2 * kPhases] = row[0];
  twice[2 * kPhases + 1] = row[1];
  const float* from = &twice[static_cast<size_t>(-whole - 1) % kPhases];
#pragma GCC unroll 4
  for (size_t i = 0; i < kPhases; ++i) row[i] = further * from[i] + middle * from[i + 1] + nearer * from[i + 2];
}

// Passes `share` of each tempo's belief to each of its neighbours, and adds `floor` to every state.
inline void Drift(Grid& grid, float share, float floor) {
  PhaseRow slower = grid[0];
  for (size_t tempo = 0; tempo < kTempos; ++tempo) {
    const PhaseRow& faster = grid[tempo + 1 < kTempos ? tempo + 1 : tempo];
#pragma GCC ivdep
    for (size_t i = 0; i < kPhases; ++i) {
      const float own = grid[tempo][i];
      grid[tempo][i] = (1 - 2 * share) * own + share * (slower[i] + faster[i]) + floor;
      slower[i] = own;
    }
  }
}

}  // namespace tactus::fw::neural
