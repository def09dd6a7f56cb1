#include "harness/learn/network/beat_loss.h"

#include <algorithm>
#include <array>

#include "harness/learn/network/cross_entropy.h"
#include "harness/learn/network/grid_shapes.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {
namespace {

// Each against the decoder's loss.
constexpr float kPhaseWeight = 0.6F;
constexpr float kTempoWeight = 0.2F;
constexpr float kRhythmicWeight = 1.5F;
constexpr float kMusicalWeight = 0.7F;
constexpr float kAfterDownbeatWeight = 0.7F;
constexpr float kActivationWeight = 0.5F;
constexpr float kUsualRestraint = 0.01F;

// The belief changes slowly, so a share of the rows will do.
constexpr size_t kBeliefEveryRows = 3;

// From an Opinion to the log odds of each phase and then of each tempo.
Matrix OpinionBasis() {
  Matrix basis(WholeLanes(kOpinionColumns), fw::neural::kPhases + fw::neural::kTempos);
  for (size_t wave = 0; wave < kWaves; ++wave) {
    for (size_t bin = 0; bin < fw::neural::kPhases; ++bin)
      basis[wave][bin] = WaveAt(wave, static_cast<float>(bin) / fw::neural::kPhases);
  }
  for (size_t knot = 0; knot < fw::neural::kTempoKnots; ++knot) {
    for (size_t tempo = 0; tempo < fw::neural::kTempos; ++tempo)
      basis[kWaves + knot][fw::neural::kPhases + tempo] = KnotAt(knot, tempo);
  }
  return basis;
}

// The binary cross-entropy of the known ones, times `weight`. Replaces the log odds with their slopes.
float BinaryLoss(std::span<float> log_odds, std::span<float> wanted, float weight) {
  RunWide([=] {
    for (size_t i = 0; i < log_odds.size(); ++i) {
      const float odds = log_odds[i], known = wanted[i] >= 0 ? weight : 0, against = fw::Exp(-fw::Abs(odds));
      log_odds[i] = known * ((odds > 0 ? 1 : against) / (1 + against) - wanted[i]);
      wanted[i] = known * (fw::Max(odds, 0) + fw::Log(1 + against) - wanted[i] * odds);
    }
  });
  return fw::SumOf(wanted.size(), [&](size_t i) { return wanted[i]; });
}

}  // namespace

DecoderLoss::Sums BeatLoss::Measure(const Batch& batch, const Outputs& outputs) {
  slopes_.verdicts.Resize(outputs.verdicts.rows(), outputs.verdicts.columns());
  slopes_.verdicts.Clear();
  double loss = OfEvidenceSize(batch, outputs);
  loss += OfBelief(batch, outputs);
  loss += OfYesOrNo(batch, outputs);
  DecoderLoss::Sums sums = decoder_.Measure(batch, outputs.verdicts.view().Columns(kEvidenceColumn, kOpinionColumns),
                                            slopes_.verdicts.view().Columns(kEvidenceColumn, kOpinionColumns));
  sums.loss += loss;
  return sums;
}

double BeatLoss::OfBelief(const Batch& batch, const Outputs& outputs) {
  static const Matrix kBasis = OpinionBasis(), kBackwards(kBasis.view().Transposed());
  const ConstView beliefs = outputs.verdicts.view().EveryNthRow(kBeliefEveryRows).Columns(kBeliefColumn, kBasis.rows());
  const View odds = belief_odds_.Resize(beliefs.rows, kBasis.columns());
  SetProduct(odds, beliefs, kBasis.view());
  double loss = 0;
  RunWide([&] {
    const float share = 1 / static_cast<float>(odds.rows);
    for (size_t row = 0; row < odds.rows; ++row) {
      const Target& target = batch.targets[row * kBeliefEveryRows];
      if (target.phase < 0) {
        std::fill_n(odds[row], odds.columns, 0.0F);
        continue;
      }
      const RightStates right = RightStatesOf(target);
      loss += CrossEntropy(odds[row], right.phases, kPhaseWeight * share);
      loss += CrossEntropy(odds[row] + fw::neural::kPhases, right.tempos, kTempoWeight * share);
    }
  });
  AddProduct(slopes_.verdicts.view().EveryNthRow(kBeliefEveryRows).Columns(kBeliefColumn, kBasis.rows()), odds,
             kBackwards.view());
  return loss;
}

// Where there is no beat, there should be no evidence for one.
double BeatLoss::OfEvidenceSize(const Batch& batch, const Outputs& outputs) {
  const float share = 1 / static_cast<float>(batch.targets.size() * kOpinionColumns);
  double loss = 0;
  for (size_t row = 0; row < batch.targets.size(); ++row) {
    const float weight = share * (kUsualRestraint + (batch.targets[row].rhythmic == 0 ? 1.0F : 0.0F));
    const float* evidence = outputs.verdicts[row] + kEvidenceColumn;
    float* slopes = slopes_.verdicts[row] + kEvidenceColumn;
    loss += weight * fw::SumOf(kOpinionColumns, [&](size_t i) { return fw::Square(evidence[i]); });
    for (size_t i = 0; i < kOpinionColumns; ++i) slopes[i] = 2 * weight * evidence[i];
  }
  return loss;
}

double BeatLoss::OfYesOrNo(const Batch& batch, const Outputs& outputs) {
  const size_t rows = batch.targets.size();
  const float share = 1 / static_cast<float>(rows);
  slopes_.activations = outputs.activations;
  const View wanted = wanted_.Resize(rows, outputs.activations.columns());
  std::ranges::fill(wanted_.values(), kUnknown);
  for (size_t row = 0; row < rows; ++row) std::ranges::copy(batch.targets[row].activations, wanted[row]);
  double loss = BinaryLoss(slopes_.activations.values(), wanted_.values(), kActivationWeight * share);

  const auto add = [&](size_t column, float weight, const auto& wanted_of) {
    const View both = odds_.Resize(2, rows);
    for (size_t row = 0; row < rows; ++row) {
      both[0][row] = outputs.verdicts[row][column];
      both[1][row] = wanted_of(batch.targets[row]);
    }
    loss += BinaryLoss({both[0], rows}, {both[1], rows}, weight * share);
    for (size_t row = 0; row < rows; ++row) slopes_.verdicts[row][column] = both[0][row];
  };
  add(kRhythmicColumn, kRhythmicWeight, [](const Target& target) { return target.rhythmic; });
  add(kMusicalColumn, kMusicalWeight, [](const Target& target) { return target.musical; });
  add(kAfterDownbeatColumn, kAfterDownbeatWeight,
      [](const Target& target) { return target.beat_in_bar == kUnknown ? kUnknown : target.beat_in_bar == 0; });
  return loss;
}

}  // namespace tactus::learn
