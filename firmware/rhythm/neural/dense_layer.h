#pragma once

// A fully connected layer: int8 weights, int16 inputs and exact int32 sums, so every processor gets the same result.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/base/math.h"
#include "firmware/rhythm/neural/multiply/multiply_rows.h"

namespace tactus::fw::neural {

// Of biases, and of the activations that pass between layers.
inline constexpr float kStepsPerUnit = 512;

constexpr int16_t ToSteps(float units) {
  return static_cast<int16_t>(static_cast<int32_t>(Clamp(units, -63, 63) * kStepsPerUnit + 32768.5F) - 32768);
}

template <size_t Inputs, size_t Outputs>
struct DenseLayer {
  static_assert(Inputs % kColumnsAtOnce == 0);
  static_assert(Inputs <= 256, "the sums must not overflow");
  static constexpr size_t kRows = (Outputs + kRowsAtOnce - 1) / kRowsAtOnce * kRowsAtOnce;

  std::array<float, kRows> operator()(std::span<const int16_t, Inputs> inputs) const {
    std::array<int32_t, kRows> sums;
    MultiplyRows(weights, kRows, Inputs, inputs.data(), sums.data());
    std::array<float, kRows> outputs;
    for (size_t row = 0; row < kRows; ++row)
      outputs[row] = static_cast<float>(sums[row]) * scale + static_cast<float>(biases[row]) * (1 / kStepsPerUnit);
    return outputs;
  }

  alignas(16) int8_t weights[kRows * Inputs];
  int16_t biases[kRows];
  float scale;
};

}  // namespace tactus::fw::neural
