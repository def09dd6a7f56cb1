#include "harness/learn/network/bar_network.h"

#include <algorithm>
#include <array>

#include "firmware/rhythm/neural/bar_network.h"
#include "harness/learn/network/cross_entropy.h"
#include "harness/learn/network/targets.h"

namespace tactus::learn {

using fw::neural::kBarEntry, fw::neural::kBarGates, fw::neural::kBarRecurrent, fw::neural::kBarExit;

const Matrix& BarNetwork::Forward(const Layers& layers, const BarBatch& batch) {
  const size_t rows = batch.summaries.rows();
  Apply(layers[kBarEntry], batch.summaries.view(), entries_.Resize(rows, layers[kBarEntry].columns()));
  Rectify(entries_);
  recurrence_.Forward(layers[kBarGates], layers[kBarRecurrent], entries_.view(), batch.clips);
  Apply(layers[kBarExit], recurrence_.after(), odds_.Resize(rows, fw::neural::kBarPlaces));
  return odds_;
}

double BarNetwork::Learn(const Layers& layers, const BarBatch& batch, Layers& gradients) {
  Forward(layers, batch);
  double loss = 0;
  for (size_t row = 0; row < odds_.rows(); ++row) {
    std::array<float, fw::neural::kBarPlaces> wanted{};
    const bool known = batch.places[row] != kUnknown;
    wanted[known ? batch.places[row] : 0] = 1;
    loss += CrossEntropy(odds_[row], wanted, known ? 1 / static_cast<float>(odds_.rows()) : 0);
  }
  AddGradient(gradients[kBarExit], 0, recurrence_.after(), odds_.view());
  PassBack(layers[kBarExit], 0, odds_.view(), {}, recurrence_.slopes_after());
  const ConstView of_gates = recurrence_.Backward(layers[kBarRecurrent], gradients[kBarRecurrent]);
  AddGradient(gradients[kBarGates], 0, entries_.view(), of_gates);
  PassBack(layers[kBarGates], 0, of_gates, {}, entry_slopes_.Resize(entries_.rows(), entries_.columns()));
  PassRectified(entries_, entry_slopes_);
  AddGradient(gradients[kBarEntry], 0, batch.summaries.view(), entries_.view());
  return loss;
}

}  // namespace tactus::learn
