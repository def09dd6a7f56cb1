#pragma once

#include <cstddef>

#include "harness/learn/network/layer.h"

namespace tactus::learn {

enum class Network { kBeats, kBars };

bool BelongsTo(size_t layer, Network network);

// What the optimiser remembers of the gradients so far. Both begin as ZeroLayers.
struct Moments {
  Layers means;
  Layers squares;
};

// Moves one network's layers against their gradients, and draws its hidden weights a little towards those of `home`.
// `step` counts from 0. Throws std::runtime_error, and changes nothing, if the gradients are not finite.
void Descend(Network network, const Layers& gradients, const Layers& home, int step, float rate, Moments& moments,
             Layers& layers);

// The share of the full rate at a step: it warms up, holds, and then falls in a straight line.
float RateShare(int step, int steps);

}  // namespace tactus::learn
