#include "harness/learn/network/beat_network.h"

#include <algorithm>
#include <functional>

namespace tactus::learn {
namespace {

using fw::neural::kEntry, fw::neural::kMerge, fw::neural::kGates, fw::neural::kRecurrent, fw::neural::kSlow,
    fw::neural::kFast, fw::neural::kExpectation, fw::neural::kFirstBlock, fw::neural::kStepFrames;

// The rows that have one `delay` rows after them, and those that have one so far before.
ConstView Earlier(ConstView all, size_t delay) { return all.Rows(0, all.rows - delay); }
View Later(View all, size_t delay) { return all.Rows(delay, all.rows - delay); }

}  // namespace

const Outputs& BeatNetwork::Forward(const Layers& layers, const Batch& batch) {
  const size_t rows = batch.features.rows(), blocks = layers.size() - kFirstBlock;
  const size_t entry_units = layers[kEntry].columns(), trunk_units = layers[kMerge].columns();
  const View frames = entries_.Resize(rows, kStepFrames * entry_units).InRowsOf(entry_units);
  Apply(layers[kEntry], batch.features.view().InRowsOf(kFeatures), frames);
  Rectify(entries_);

  trunks_.resize(blocks + 1);
  changes_.resize(blocks);
  Apply(layers[kMerge], entries_.view(), trunks_[0].Resize(rows, trunk_units));
  for (size_t block = 0; block < blocks; ++block) {
    const Layer& layer = layers[kFirstBlock + block];
    const size_t delay = batch.clips << block;
    const View change = changes_[block].Resize(rows, trunk_units);
    Multiply(change, layer.biases(), trunks_[block].view(), layer.weights().Rows(trunk_units, trunk_units));
    ApplyToMore(layer, 0, Earlier(trunks_[block].view(), delay), Later(change, delay));
    Rectify(changes_[block]);
    std::ranges::transform(trunks_[block].values(), changes_[block].values(),
                           trunks_[block + 1].Resize(rows, trunk_units).data, std::plus());
  }

  recurrence_.Forward(layers[kGates], layers[kRecurrent], trunks_.back().view(), batch.clips);
  const View verdicts = outputs_.verdicts.Resize(rows, layers[kSlow].columns());
  Apply(layers[kSlow], recurrence_.after(), verdicts);
  ApplyToMore(layers[kSlow], layers[kRecurrent].inputs(), trunks_.back().view(), verdicts);

  const View activations = outputs_.activations.Resize(rows, kStepFrames * kActivationCount);
  Apply(layers[kExpectation], recurrence_.before(), activations);
  Apply(layers[kFast], frames, heard_.Resize(frames.rows, kActivationCount));
  for (size_t frame = 0; frame < frames.rows; ++frame) {
    for (size_t i = 0; i < kActivationCount; ++i)
      activations[frame / kStepFrames][frame % kStepFrames * kActivationCount + i] += heard_[frame][i];
  }
  return outputs_;
}

void BeatNetwork::Backward(const Layers& layers, const Batch& batch, const Outputs& slopes, Layers& gradients) {
  const size_t rows = batch.features.rows(), memory_units = layers[kRecurrent].inputs();
  const ConstView of_verdicts = slopes.verdicts.view(), of_activations = slopes.activations.view();
  const ConstView trunk = trunks_.back().view();
  const View trunk_slopes = trunk_slopes_.Resize(rows, trunk.columns);
  AddGradient(gradients[kSlow], 0, recurrence_.after(), of_verdicts);
  AddGradient(gradients[kSlow], memory_units, trunk, of_verdicts);
  AddGradient(gradients[kExpectation], 0, recurrence_.before(), of_activations);
  PassBack(layers[kSlow], 0, of_verdicts, {}, recurrence_.slopes_after());
  PassBack(layers[kSlow], memory_units, of_verdicts, {}, trunk_slopes);
  PassBack(layers[kExpectation], 0, of_activations, recurrence_.slopes_before(), recurrence_.slopes_before());

  const ConstView of_gates = recurrence_.Backward(layers[kRecurrent], gradients[kRecurrent]);
  AddGradient(gradients[kGates], 0, trunk, of_gates);
  PassBack(layers[kGates], 0, of_gates, trunk_slopes, trunk_slopes);
  ConvolveBackward(layers, batch.clips, gradients);
  AddGradient(gradients[kMerge], 0, entries_.view(), trunk_slopes);
  PassBack(layers[kMerge], 0, trunk_slopes, {}, entry_slopes_.Resize(rows, entries_.columns()));

  for (size_t frame = 0; frame < heard_.rows(); ++frame) {
    std::copy_n(of_activations[frame / kStepFrames] + frame % kStepFrames * kActivationCount, kActivationCount,
                heard_[frame]);
  }
  const size_t entry_units = layers[kEntry].columns();
  const View of_frames = entry_slopes_.view().InRowsOf(entry_units);
  AddGradient(gradients[kFast], 0, entries_.view().InRowsOf(entry_units), heard_.view());
  PassBack(layers[kFast], 0, heard_.view(), of_frames, of_frames);
  PassRectified(entries_, entry_slopes_);
  AddGradient(gradients[kEntry], 0, batch.features.view().InRowsOf(kFeatures), entries_.view().InRowsOf(entry_units));
}

void BeatNetwork::ConvolveBackward(const Layers& layers, size_t clips, Layers& gradients) {
  const View slopes = trunk_slopes_.view();
  for (size_t block = changes_.size(); block-- > 0;) {
    const size_t index = kFirstBlock + block, delay = clips << block;
    PassRectified(changes_[block], trunk_slopes_);
    const View of_change = changes_[block].view(), of_earlier = slopes.Rows(0, slopes.rows - delay);
    AddGradient(gradients[index], 0, Earlier(trunks_[block].view(), delay), Later(of_change, delay));
    AddGradient(gradients[index], slopes.columns, trunks_[block].view(), of_change);
    AddBiasGradient(gradients[index], of_change.Rows(0, delay));
    PassBack(layers[index], 0, Later(of_change, delay), of_earlier, of_earlier);
    PassBack(layers[index], slopes.columns, of_change, slopes, slopes);
  }
}

}  // namespace tactus::learn
