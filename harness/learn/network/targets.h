#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "firmware/rhythm/neural/beat_grid.h"
#include "firmware/rhythm/neural/features.h"
#include "harness/learn/network/matrix.h"

namespace tactus::learn {

inline constexpr int kUnknown = -1;

enum Activation : size_t { kBeatActivation, kDownbeatActivation, kOnsetActivation, kActivationCount };

// What the beat network should say at the end of one of its steps.
struct Target {
  float phase = kUnknown;  // in turns
  float bpm = 0;           // where the phase is known
  // Of the step's first frame, and then of its second.
  std::array<float, fw::neural::kStepFrames * kActivationCount> activations = {kUnknown, kUnknown, kUnknown,
                                                                               kUnknown, kUnknown, kUnknown};
  int8_t rhythmic = kUnknown;
  int8_t musical = kUnknown;  // as pads and hi-hats are, though they have no beat
  int8_t beat_in_bar = kUnknown;
  int8_t beats_in_bar = kUnknown;
};

inline constexpr size_t kFeatures = fw::neural::Features::kCount;

// Some clips of one length. There is a row for each step of each: through the clips, and then through time.
struct Batch {
  size_t clips = 0;
  Matrix features;  // of both frames
  std::vector<Target> targets;

  void Resize(size_t clip_count, size_t step_count) {
    clips = clip_count;
    features.Resize(clips * step_count, fw::neural::kStepFrames * kFeatures);
    targets.resize(features.rows());
  }
  size_t steps() const { return targets.size() / clips; }
};

}  // namespace tactus::learn
