// The forward algorithm (Rabiner, 1989) over a bar pointer model one beat long: Whiteley, Cemgil and Godsill, "Bayesian
// modelling of temporal structure in musical audio" (2006). Every tempo has the same number of phases.

#include "firmware/rhythm/neural/beat_filter.h"

#include <algorithm>

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"
#include "firmware/rhythm/neural/weigh_row.h"

namespace tactus::fw::neural {
namespace {

constexpr size_t kSubPhases = 4;
// A guess gathers this many tempos on either side of its own, 5 %, and phases within about this time.
constexpr size_t kNearTempos = 3;
constexpr float kNearSeconds = 0.07F;

constexpr auto kHarmonicWaves = [] {
  std::array<PhaseRow, 2 * kHarmonics> waves{};
  for (size_t h = 0; h < kHarmonics; ++h) {
    const auto turns_per_bin = static_cast<float>(h + 1) / kPhases;
    waves[h] = Tabulate<kPhases>([&](float bin) { return CosTurns(bin * turns_per_bin); });
    waves[kHarmonics + h] = Tabulate<kPhases>([&](float bin) { return SinTurns(bin * turns_per_bin); });
  }
  return waves;
}();

// Twice round the circle at each fraction of a bin, so that any rotation of it is contiguous.
using Likelihoods = std::array<std::array<float, 2 * kPhases>, kSubPhases>;

void FillLikelihoods(const Opinion& evidence, float scale, Likelihoods& tables) {
  PhaseRow log_odds{};
#pragma GCC unroll 1
  for (size_t h = 0; h < kHarmonics; ++h) {
    for (size_t i = 0; i < kPhases; ++i)
      log_odds[i] += evidence.cosines[h] * kHarmonicWaves[h][i] + evidence.sines[h] * kHarmonicWaves[kHarmonics + h][i];
  }
  for (size_t i = 0; i < kPhases; ++i) tables[0][i] = tables[0][kPhases + i] = scale * Exp(Clamp(log_odds[i], -4, 4));
#pragma GCC unroll 1
  for (size_t sub = 1; sub < kSubPhases; ++sub) {
    const float share = static_cast<float>(sub) / kSubPhases;
    for (size_t i = 0; i < kPhases; ++i)
      tables[sub][i] = tables[sub][kPhases + i] = Lerp(tables[0][i], tables[0][i + 1], share);
  }
}

// Where on that circle a row's first bin now stands, by the steps that are left of the stride and by tempo.
constexpr auto kFirstSubPhase = [] {
  std::array<std::array<uint8_t, kTempos>, kStrideSteps> firsts{};
  for (size_t steps = 0; steps < kStrideSteps; ++steps) {
    for (size_t tempo = 0; tempo < kTempos; ++tempo) {
      const auto back = static_cast<size_t>(RoundToInt(static_cast<float>(steps) * kBinsPerStep[tempo] * kSubPhases));
      firsts[steps][tempo] = static_cast<uint8_t>((0 - back) % (kSubPhases * kPhases));
    }
  }
  return firsts;
}();

constexpr size_t FirstNear(size_t tempo) { return tempo > kNearTempos ? tempo - kNearTempos : 0; }
constexpr size_t EndNear(size_t tempo) { return std::min(tempo + kNearTempos + 1, kTempos); }

}  // namespace

TACTUS_VECTORISED
void BeatFilter::Predict(const FilterModel& model) {
  std::array<float, kTempos> gains;
  for (size_t tempo = 0; tempo < kTempos; ++tempo) {
    const size_t place = tempo * (kTempoKnots - 1), knot = place / kTempos;
    const float share = static_cast<float>(place % kTempos) / kTempos;
    gains[tempo] = Lerp(tempo_evidence_[knot], tempo_evidence_[knot + 1], share) + model.tempo_bias[tempo];
  }
  for (float& gain : gains) gain = Exp(Clamp(gain, -12, 12));
  const float total = largest_mass_ * SumOf(kTempos, [&](size_t tempo) { return gains[tempo] * masses_[tempo]; });
  for (size_t tempo = 0; tempo < kTempos; ++tempo)
    Rotate(belief_[tempo], kStrideSteps * kBinsPerStep[tempo], total > 0 ? gains[tempo] / total : 0);
  Drift(belief_, model.drift_share, (total > 0 ? model.jump_chance : 1) / (kTempos * kPhases));
  tempo_evidence_ = {};
  total_ = 1;
  steps_left_ = kStrideSteps;
}

TACTUS_VECTORISED
void BeatFilter::Observe(const Opinion& evidence) {
  --steps_left_;
  alignas(16) Likelihoods tables;
  FillLikelihoods(evidence, 1 / total_, tables);
  for (size_t tempo = 0; tempo < kTempos; ++tempo) {
    const size_t first = kFirstSubPhase[steps_left_][tempo];
    masses_[tempo] = WeighRow(belief_[tempo].data(), &tables[first % kSubPhases][first / kSubPhases]);
  }
  total_ = SumOf(kTempos, [&](size_t tempo) { return masses_[tempo]; });
  largest_mass_ = MaxOf(kTempos, [&](size_t tempo) { return masses_[tempo]; });
  const float scale = 1 / largest_mass_;
  for (float& mass : masses_) mass = Min(mass * scale, 1);
  for (size_t knot = 0; knot < kTempoKnots; ++knot) tempo_evidence_[knot] += evidence.tempos[knot];
}

TACTUS_VECTORISED
BeatGuess BeatFilter::Guess(const BeatGuess& held, float loyalty) const {
  size_t best = 0;
  float most = 0;
  for (size_t tempo = 0; tempo < kTempos; ++tempo) {
    const float sides = masses_[tempo > 0 ? tempo - 1 : tempo] + masses_[std::min(tempo + 1, kTempos - 1)];
    const bool is_held = Abs(static_cast<float>(tempo) - held.tempo) <= kNearTempos;
    const float mass = (masses_[tempo] + 0.8F * sides) * (is_held ? loyalty : 1);
    if (mass > most) most = mass, best = tempo;
  }
  return GuessNear(best, held, Abs(static_cast<float>(best) - held.tempo) <= kNearTempos ? loyalty : 1);
}

BeatGuess BeatFilter::GuessNear(size_t tempo, const BeatGuess& held, float loyalty) const {
  // The rows' bins are added as they stand, which is the phase at the end of the stride.
  std::array<float, 3 * kPhases> thrice{};
  float* phases = &thrice[kPhases];
  for (size_t near = FirstNear(tempo); near < EndNear(tempo); ++near) {
    for (size_t i = 0; i < kPhases; ++i) phases[i] += belief_[near][i];
  }
  for (size_t i = 0; i < kPhases; ++i) thrice[i] = thrice[2 * kPhases + i] = phases[i];

  const int reach = RoundToInt(kNearSeconds * kBinsPerStep[tempo] / kStepSeconds);
  const float held_bin = held.phase * kPhases + BinsAhead(tempo);
  PhaseRow scores{};
  for (int offset = -reach; offset <= reach; ++offset) {
    const float weight = 1 - Square(static_cast<float>(offset) / static_cast<float>(reach + 1));
    for (size_t i = 0; i < kPhases; ++i) scores[i] += weight * (phases + offset)[i];
  }
  for (int offset = -reach; offset <= reach; ++offset)
    scores[static_cast<size_t>(RoundToInt(held_bin) + offset) % kPhases] *= loyalty;
  const auto peak = static_cast<int>(std::ranges::max_element(scores) - scores.begin());

  float mass = 1e-30F, tempo_moment = 0, bin_moment = 0;
  for (size_t near = FirstNear(tempo); near < EndNear(tempo); ++near) {
    float row_mass = 0;
    for (int offset = -reach; offset <= reach; ++offset) {
      const float state = belief_[near][static_cast<size_t>(peak + offset) % kPhases];
      row_mass += state;
      bin_moment += state * static_cast<float>(offset);
    }
    mass += row_mass;
    tempo_moment += row_mass * static_cast<float>(near);
    bin_moment -= row_mass * BinsAhead(near);
  }
  return {tempo_moment / mass, Fraction((static_cast<float>(peak) + bin_moment / mass) / kPhases), mass / total_};
}

}  // namespace tactus::fw::neural
