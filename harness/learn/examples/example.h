#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "harness/learn/network/beat_network.h"
#include "harness/learn/scenes/scene.h"

namespace tactus::learn {

// The clips that go through a network together, on one core.
inline constexpr size_t kGroupClips = 5;

// A scene as the firmware's front end hears it. It owns no other memory, since thousands of those would fragment the
// heap.
struct Example {
  std::array<std::array<int8_t, kFeatures>, kSceneFrames> features{};
  std::array<std::array<int8_t, std::tuple_size_v<fw::neural::PitchFeatures::Notes>>, kSceneSteps> notes{};
  std::array<Target, kSceneSteps> targets{};
};

using ExampleGroup = std::array<Example, kGroupClips>;

// At a random level, and rounded as a microphone's samples are.
Example Hear(Dice& dice, const Scene& scene);

// Whole and unchanged.
Batch BatchOf(const ExampleGroup& group);

// Few tracks have their onsets labelled. On the others a network should go on saying what `teacher` does.
void TeachOnsets(const Layers& teacher, ExampleGroup& group);

}  // namespace tactus::learn
