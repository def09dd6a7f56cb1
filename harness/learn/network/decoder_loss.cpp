// Discriminative training through a hidden Markov model: the negative log of the belief that the forward algorithm
// (Rabiner, 1989) gives to the right states, as in a conditional random field (Lafferty, McCallum and Pereira, 2001).
// So the network learns to give the evidence that firmware/rhythm/neural/beat_filter.cpp needs.

#include "harness/learn/network/decoder_loss.h"

#include <algorithm>
#include <array>

#include "harness/learn/network/grid_shapes.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {
namespace {

using fw::neural::Grid, fw::neural::kHarmonics, fw::neural::kPhases, fw::neural::kStrideSteps, fw::neural::kTempoKnots,
    fw::neural::kTempos;

// As in neural_tracker.cpp, with full trust in the evidence.
constexpr float kPhaseGain = 0.125F;
constexpr float kTempoGain = 0.03125F;
constexpr float kDriftShare = 0.04F;
constexpr float kJumpChance = 3e-4F;
// Bounds what a mislabelled or hopeless clip can cost. F1 does not care how sure a wrong guess was.
constexpr float kLeastBelief = 0.02F;
constexpr float kSettlingStrides = 12;
constexpr size_t kStates = kTempos * kPhases;
// A stride's terms come in groups: the cosines and sines of each harmonic in each step, and last the tempo's knots.
constexpr size_t kGroupTerms = 2 * kStrideSteps;
static_assert(kTempoKnots <= kGroupTerms);

constexpr size_t GroupOf(size_t wave) { return wave < kWaves ? wave % kHarmonics : kHarmonics; }

// Evidence is linear in a stride's terms, so it reaches the states by two small products.
struct StrideBasis {
  // From a group's terms to a wave's strength in each tempo, turned on to the end of the stride; and back.
  std::array<Matrix, kWaves + 1> to_rows, from_rows;
  Matrix to_phases{kWaves + 1, kPhases}, from_phases;

  StrideBasis() {
    for (size_t wave = 0; wave <= kWaves; ++wave) {
      const View basis = to_rows[wave].Resize(kGroupTerms, kTempos);
      for (size_t tempo = 0; tempo < kTempos; ++tempo) {
        if (wave < kWaves) FillTurns(basis, wave, tempo);
        for (size_t knot = 0; wave == kWaves && knot < kTempoKnots; ++knot)
          basis[knot][tempo] = kTempoGain * KnotAt(knot, tempo);
      }
      from_rows[wave] = Matrix(basis.Transposed());
      for (size_t bin = 0; bin < kPhases; ++bin)
        to_phases[wave][bin] = wave < kWaves ? WaveAt(wave, static_cast<float>(bin) / kPhases) : 1;
    }
    from_phases = Matrix(to_phases.view().Transposed());
  }

  static void FillTurns(View basis, size_t wave, size_t tempo) {
    for (size_t step = 0; step < kStrideSteps; ++step) {
      const float turns = static_cast<float>(kStrideSteps - 1 - step) * fw::neural::kBinsPerStep[tempo] / kPhases;
      const float cosine = WaveAt(GroupOf(wave), turns), sine = WaveAt(kHarmonics + GroupOf(wave), turns);
      basis[step][tempo] = kPhaseGain * (wave < kHarmonics ? cosine : sine);
      basis[kStrideSteps + step][tempo] = kPhaseGain * (wave < kHarmonics ? -sine : cosine);
    }
  }
};

const StrideBasis& TheStrideBasis() {
  static const StrideBasis kBasis;
  return kBasis;
}

// Where a step's column of an Opinion goes among the terms of its stride.
constexpr size_t TermOf(size_t step, size_t column) {
  const size_t within = column < kWaves ? column / kHarmonics * kStrideSteps + step % kStrideSteps : column - kWaves;
  return GroupOf(column) * kGroupTerms + within;
}

[[gnu::always_inline]] inline void RotateGrid(Grid& grid, float strides) {
  for (size_t tempo = 0; tempo < kTempos; ++tempo)
    fw::neural::Rotate(grid[tempo], strides * kStrideSteps * fw::neural::kBinsPerStep[tempo], 1);
}

// The sum of term(tempo, phase) over the grid.
template <typename Term>
[[gnu::always_inline]] inline float SumOverGrid(Term term) {
  fw::neural::PhaseRow sums{};
  for (size_t tempo = 0; tempo < kTempos; ++tempo) {
    for (size_t bin = 0; bin < kPhases; ++bin) sums[bin] += term(tempo, bin);
  }
  return fw::SumOf(kPhases, [&](size_t bin) { return sums[bin]; });
}

Grid& GridAt(Matrix& states, size_t stride) { return *reinterpret_cast<Grid*>(states[stride * kTempos]); }

}  // namespace

DecoderLoss::Sums DecoderLoss::Measure(const Batch& batch, ConstView evidence, View slopes) {
  Sums sums;
  for (size_t clip = 0; clip < batch.clips; ++clip) {
    bool has_beat = false;
    for (size_t row = clip; row < batch.targets.size(); row += batch.clips) has_beat |= batch.targets[row].phase >= 0;
    if (!has_beat) continue;
    Spread(evidence.Rows(clip, evidence.rows - clip).EveryNthRow(batch.clips));
    Filter();
    FilterBackward(batch, clip, sums);
    Gather(slopes.Rows(clip, slopes.rows - clip).EveryNthRow(batch.clips));
  }
  return sums;
}

void DecoderLoss::Spread(ConstView evidence) {
  const StrideBasis& basis = TheStrideBasis();
  const size_t strides = evidence.rows / kStrideSteps;
  const View terms = terms_.Resize(strides, (kHarmonics + 1) * kGroupTerms);
  terms_.Clear();
  for (size_t step = 0; step < strides * kStrideSteps; ++step) {
    for (size_t column = 0; column < kWaves + kTempoKnots; ++column)
      terms[step / kStrideSteps][TermOf(step, column)] += evidence[step][column];
  }
  const View rows = rows_.Resize(kWaves + 1, strides * kTempos);
  for (size_t wave = 0; wave <= kWaves; ++wave) {
    SetProduct(rows.Rows(wave, 1).InRowsOf(kTempos), terms.Columns(GroupOf(wave) * kGroupTerms, kGroupTerms),
               basis.to_rows[wave].view());
  }
  SetProduct(states_.Resize(strides * kTempos, kPhases), rows.Transposed(), basis.to_phases.view());
}

void DecoderLoss::Filter() {
  priors_.Resize(states_.rows(), kPhases);
  RunWide([&] {
    alignas(32) Grid belief{};
    for (size_t stride = 0; stride < terms_.rows(); ++stride) {
      RotateGrid(belief, 1);
      fw::neural::Drift(belief, kDriftShare, (stride == 0 ? 1 : kJumpChance) / kStates);
      GridAt(priors_, stride) = belief;
      Grid& states = GridAt(states_, stride);
      const float scale = 1 / SumOverGrid([&](size_t tempo, size_t bin) {
                            return belief[tempo][bin] *= fw::Exp(fw::Clamp(states[tempo][bin], -30, 30));
                          });
      for (size_t tempo = 0; tempo < kTempos; ++tempo) {
        for (size_t bin = 0; bin < kPhases; ++bin) states[tempo][bin] = belief[tempo][bin] *= scale;
      }
    }
  });
}

void DecoderLoss::FilterBackward(const Batch& batch, size_t clip, Sums& sums) {
  RunWide([&] {
    alignas(32) Grid slopes{};
    for (size_t stride = terms_.rows(); stride-- > 0;) {
      Grid &states = GridAt(states_, stride), &prior = GridAt(priors_, stride);
      const Target& target = batch.targets[((stride + 1) * kStrideSteps - 1) * batch.clips + clip];
      if (target.phase >= 0) {
        const RightStates right = RightStatesOf(target);
        const float weight =
            fw::Min(static_cast<float>(stride) / kSettlingStrides, 1) / static_cast<float>(batch.clips * terms_.rows());
        const float belief = SumOverGrid(
            [&](size_t tempo, size_t bin) { return right.tempos[tempo] * right.phases[bin] * states[tempo][bin]; });
        sums.loss -= weight * fw::Log(belief + kLeastBelief);
        sums.right_belief += weight * belief;
        sums.weight += weight;
        for (size_t tempo = 0; tempo < kTempos; ++tempo) {
          const float slope = weight / (belief + kLeastBelief) * right.tempos[tempo];
          for (size_t bin = 0; bin < kPhases; ++bin) slopes[tempo][bin] -= slope * right.phases[bin];
        }
      }
      const float mean = SumOverGrid([&](size_t tempo, size_t bin) { return slopes[tempo][bin] * states[tempo][bin]; });
      for (size_t tempo = 0; tempo < kTempos; ++tempo) {
        for (size_t bin = 0; bin < kPhases; ++bin) states[tempo][bin] *= slopes[tempo][bin] - mean;
        for (size_t bin = 0; bin < kPhases; ++bin) slopes[tempo][bin] = states[tempo][bin] / prior[tempo][bin];
      }
      fw::neural::Drift(slopes, kDriftShare, 0);
      RotateGrid(slopes, -1);
    }
  });
}

void DecoderLoss::Gather(View slopes) {
  const StrideBasis& basis = TheStrideBasis();
  const View rows = row_slopes_.Resize(states_.rows(), kWaves + 1), terms = terms_.view();
  SetProduct(rows, states_.view(), basis.from_phases.view());
  terms_.Clear();
  for (size_t wave = 0; wave <= kWaves; ++wave) {
    const ConstView by_stride = {rows.data + wave, terms.rows, kTempos, kTempos * rows.columns, rows.columns};
    AddProduct(terms.Columns(GroupOf(wave) * kGroupTerms, kGroupTerms), by_stride, basis.from_rows[wave].view());
  }
  for (size_t step = 0; step < terms.rows * kStrideSteps; ++step) {
    for (size_t column = 0; column < kWaves + kTempoKnots; ++column)
      slopes[step][column] += terms[step / kStrideSteps][TermOf(step, column)];
  }
}

}  // namespace tactus::learn
