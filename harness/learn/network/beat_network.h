#pragma once

#include <cstddef>
#include <vector>

#include "firmware/rhythm/neural/verdict.h"
#include "harness/learn/network/recurrence.h"
#include "harness/learn/network/targets.h"

namespace tactus::learn {

// Where the parts of a fw::neural::Verdict lie in a row.
inline constexpr size_t kBeliefColumn = offsetof(fw::neural::Verdict, belief) / sizeof(float);
inline constexpr size_t kEvidenceColumn = offsetof(fw::neural::Verdict, evidence) / sizeof(float);
inline constexpr size_t kRhythmicColumn = offsetof(fw::neural::Verdict, rhythmic) / sizeof(float);
inline constexpr size_t kMusicalColumn = offsetof(fw::neural::Verdict, musical) / sizeof(float);
inline constexpr size_t kAfterDownbeatColumn = offsetof(fw::neural::Verdict, after_downbeat) / sizeof(float);
inline constexpr size_t kOpinionColumns = sizeof(fw::neural::Opinion) / sizeof(float);

// What the network says for each row of a batch, or the slopes of that.
struct Outputs {
  Matrix verdicts;
  Matrix activations;  // log odds, in the order of a Target's
};

// The network of firmware/rhythm/neural/network.h, in floats and with its gradient.
class BeatNetwork {
 public:
  const Outputs& Forward(const Layers& layers, const Batch& batch);
  // Once after each Forward. Adds to `gradients`.
  void Backward(const Layers& layers, const Batch& batch, const Outputs& slopes, Layers& gradients);

 private:
  void ConvolveBackward(const Layers& layers, size_t clips, Layers& gradients);

  // Backward leaves slopes in some of these.
  Matrix entries_;
  std::vector<Matrix> trunks_;   // before each block, and after the last
  std::vector<Matrix> changes_;  // by each block
  Recurrence recurrence_;
  Matrix heard_;  // the entry's share of each frame's activations
  Outputs outputs_;
  Matrix trunk_slopes_, entry_slopes_;
};

}  // namespace tactus::learn
