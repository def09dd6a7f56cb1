#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "harness/labeller/features.h"

namespace tactus::labeller {

inline constexpr size_t kPhases = 24;
inline constexpr size_t kTempos = 28;
inline constexpr float kSlowestBpm = 46;
inline constexpr float kTemposPerOctave = 11;
inline constexpr size_t kNetworkReachFrames = 368;  // how far it sees to either side

// What the network makes of one frame, as log odds. Training fixes the order.
struct Belief {
  std::array<float, kPhases> phase;  // the first is on the beat
  std::array<float, kTempos> tempo;
  float beat;      // that one falls in this frame; it only helps training
  float downbeat;  // that the nearest beat begins a bar
  float triple;    // that a bar has three beats
  float rhythmic;  // that there is a beat to follow
};

// At a place that may lie between two of the values, or beyond them.
inline float ValueBetween(std::span<const float> values, float place) {
  const float limited = std::clamp(place, 0.0F, static_cast<float>(values.size() - 1));
  const size_t below = std::min(static_cast<size_t>(limited), values.size() - 2);
  return values[below] + (limited - static_cast<float>(below)) * (values[below + 1] - values[below]);
}

// One belief for each frame of `features`.
std::vector<Belief> RunNetwork(std::span<const BandFeatures> features);

// The file that training wrote.
std::string_view NetworkWeights();

}  // namespace tactus::labeller
