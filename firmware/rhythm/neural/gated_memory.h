#pragma once

// One step of a gated recurrent unit (Cho et al., 2014), with the reset gate applied after the product.

#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/base/math.h"
#include "firmware/rhythm/neural/dense_layer.h"

namespace tactus::fw::neural {

// Within 0.0002 of tanh, at a third of its cost.
constexpr float RationalTanh(float x) {
  const float limited = Clamp(x, -4.97F, 4.97F), square = limited * limited;
  return limited * (135135 + square * (17325 + square * (378 + square))) /
         (135135 + square * (62370 + square * (3150 + square * 28)));
}

constexpr float RationalSigmoid(float x) { return 0.5F + 0.5F * RationalTanh(0.5F * x); }

// Both layers give their shares of the reset gates, the update gates and the candidates: one from `input`, and one
// from `steps`, which is the memory rounded, and is updated with it.
template <size_t MostUnits>
void UpdateMemory(const DenseLayer& of_input, const DenseLayer& of_memory, const int16_t* input,
                  std::array<float, MostUnits>& memory, int16_t* steps) {
  const size_t units = of_memory.columns;
  std::array<float, 3 * MostUnits> gates, fed_back;
  of_input(input, gates.data());
  of_memory(steps, fed_back.data());
  for (size_t i = 0; i < 2 * units; ++i) gates[i] = RationalSigmoid(gates[i] + fed_back[i]);
  for (size_t i = 0; i < units; ++i) {
    const float reset = gates[i], update = gates[units + i];
    memory[i] = Lerp(RationalTanh(gates[2 * units + i] + reset * fed_back[2 * units + i]), memory[i], update);
    steps[i] = ToSteps(memory[i]);
  }
}

}  // namespace tactus::fw::neural
