#pragma once

// A fully connected layer: int8 weights, int16 inputs and exact int32 sums, so every processor gets the same result.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/base/math.h"
#include "firmware/rhythm/neural/multiply/multiply_rows.h"

namespace tactus::fw::neural {

// Of biases, and of the activations that pass between layers.
inline constexpr float kStepsPerUnit = 512;

constexpr int16_t ToSteps(float units) {
  return static_cast<int16_t>(static_cast<int32_t>(Clamp(units, -63, 63) * kStepsPerUnit + 32768.5F) - 32768);
}

// An output is its row of weights times the inputs, times the scale, plus its bias in steps.
struct DenseLayer {
  using Bias [[gnu::may_alias]] = int16_t;

  // Reads `columns` inputs, at most 256 lest the sums overflow, and writes `rows` outputs.
  void operator()(const int16_t* inputs, float* __restrict outputs) const {
    std::array<int32_t, 96> sums;  // a few rows at a time, to spare the stack
    for (size_t first = 0; first < rows; first += sums.size()) {
      const size_t count = std::min(sums.size(), rows - first);
      MultiplyRows(weights + first * columns, count, columns, inputs, sums.data());
      for (size_t row = 0; row < count; ++row) {
        outputs[first + row] =
            static_cast<float>(sums[row]) * scale + static_cast<float>(biases[first + row]) * (1 / kStepsPerUnit);
      }
    }
  }

  const int8_t* weights = nullptr;  // in the order that MultiplyRows states
  const Bias* biases = nullptr;
  float scale = 0;
  uint16_t rows = 0;
  uint16_t columns = 0;
};

}  // namespace tactus::fw::neural
