// SMLAL on 16 weights at a time, for the 64-bit Raspberry Pi.

#include "firmware/rhythm/neural/multiply/multiply_rows.h"

#if defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

namespace tactus::fw::neural {

void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  for (size_t row = 0; row < rows; row += kRowsAtOnce) {
    // Each lane keeps to one row and to the even or the odd columns.
    int32x4_t rows_01 = vdupq_n_s32(0), rows_23 = rows_01, rows_45 = rows_01, rows_67 = rows_01;
#pragma GCC unroll 4
    for (size_t column = 0; column < columns; column += 2, weights += 2 * kRowsAtOnce) {
      const int16x8_t pair = vreinterpretq_s16_s32(vdupq_n_s32(WordAt(inputs + column)));
      const int8x8x2_t packed = vld2_s8(weights);
      const int16x8_t low = vmovl_s8(packed.val[0]), high = vmovl_s8(packed.val[1]);
      rows_01 = vmlal_s16(rows_01, vget_low_s16(low), vget_low_s16(pair));
      rows_23 = vmlal_high_s16(rows_23, low, pair);
      rows_45 = vmlal_s16(rows_45, vget_low_s16(high), vget_low_s16(pair));
      rows_67 = vmlal_high_s16(rows_67, high, pair);
    }
    vst1q_s32(sums + row, vpaddq_s32(rows_01, rows_23));
    vst1q_s32(sums + row + 4, vpaddq_s32(rows_45, rows_67));
  }
}

}  // namespace tactus::fw::neural
#endif
