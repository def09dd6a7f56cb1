#pragma once

// Tempo units, the grid of tempos on which evidence is gathered, and the priors over it.

#include <array>
#include <cstddef>

#include "firmware/base/math.h"
#include "firmware/base/time.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

inline constexpr float kSlowestBpm = 40;
inline constexpr float kFastestBpm = 240;

constexpr float BpmToFrames(float bpm) { return 60 * kFramesPerSecond / bpm; }
constexpr float FramesToBpm(float period_frames) { return 60 * kFramesPerSecond / period_frames; }

// Evenly spaced in pitch-like steps of 1.5 %, so that double the tempo is always kTempoBinsPerOctave further on.
inline constexpr size_t kTempoBinsPerOctave = 48;
inline constexpr size_t kTempoBins = 128;
using TempoCurve = std::array<float, kTempoBins>;

constexpr float BinToBpm(float bin) { return kSlowestBpm * Exp2((bin - 1) / kTempoBinsPerOctave); }
constexpr float BpmToBin(float bpm) { return 1 + Log2(bpm / kSlowestBpm) * kTempoBinsPerOctave; }

inline constexpr TempoCurve kBinBpm = Tabulate<kTempoBins>(BinToBpm);
inline constexpr TempoCurve kBinPeriodFrames =
    Tabulate<kTempoBins>([](float bin) { return BpmToFrames(BinToBpm(bin)); });

// `bpmmin` and `bpmmax`, put in order.
struct TempoRange {
  explicit TempoRange(const Settings& settings)
      : slowest_bpm(Min(settings.Number("bpmmin"), settings.Number("bpmmax"))),
        fastest_bpm(Max(settings.Number("bpmmin"), settings.Number("bpmmax"))) {}

  bool Contains(float bpm) const { return bpm >= slowest_bpm && bpm <= fastest_bpm; }
  float Limit(float bpm) const { return Clamp(bpm, slowest_bpm, fastest_bpm); }
  size_t first_bin() const { return static_cast<size_t>(RoundToInt(BpmToBin(slowest_bpm))); }
  size_t last_bin() const { return static_cast<size_t>(RoundToInt(BpmToBin(fastest_bpm))); }

  float slowest_bpm;
  float fastest_bpm;
};

// How readily people tap at `bpm`: 1 at the centre, and as low at half of that as at double.
constexpr float TempoPrior(float bpm, float centre_bpm, float width_bpm) {
  return Gaussian(Log(bpm / centre_bpm) * centre_bpm / width_bpm);
}

}  // namespace tactus::fw
