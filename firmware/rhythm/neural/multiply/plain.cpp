#include <array>

#include "firmware/rhythm/neural/multiply/multiply_rows.h"

namespace tactus::fw::neural {

void MultiplyRowsPortably(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  for (size_t row = 0; row < rows; row += kRowsAtOnce) {
    std::array<int32_t, 2 * kRowsAtOnce> lanes{};
    for (size_t column = 0; column < columns; column += 2, weights += lanes.size()) {
      for (size_t lane = 0; lane < lanes.size(); ++lane) lanes[lane] += weights[lane] * inputs[column + lane / 2 % 2];
    }
    for (size_t r = 0; r < kRowsAtOnce; ++r)
      sums[row + r] = lanes[4 * (r % 4) + r / 4] + lanes[4 * (r % 4) + 2 + r / 4];
  }
}

#if !defined(__SSE2__) && !(defined(__aarch64__) && defined(__ARM_NEON)) && !defined(__ARM_ARCH_7EM__)
void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  MultiplyRowsPortably(weights, rows, columns, inputs, sums);
}
#endif

}  // namespace tactus::fw::neural
