#include "firmware/rhythm/neural/dense_layer.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__ARM_FEATURE_SIMD32)
#include <arm_acle.h>
#endif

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

#if defined(__SSE2__) || defined(__ARM_FEATURE_SIMD32)
namespace {

int32_t WordAt(const void* bytes) {
  int32_t word = 0;
  __builtin_memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace
#endif

#if defined(__SSE2__)

void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  const auto* next = reinterpret_cast<const __m128i*>(weights);
  for (size_t row = 0; row < rows; row += kRowsAtOnce) {
    __m128i low = _mm_setzero_si128(), high = low;
#pragma GCC unroll 4
    for (size_t column = 0; column < columns; column += 2) {
      const __m128i pair = _mm_set1_epi32(WordAt(inputs + column)), packed = _mm_loadu_si128(next++);
      low = _mm_add_epi32(low, _mm_madd_epi16(_mm_srai_epi16(_mm_slli_epi16(packed, 8), 8), pair));
      high = _mm_add_epi32(high, _mm_madd_epi16(_mm_srai_epi16(packed, 8), pair));
    }
    _mm_storeu_si128(reinterpret_cast<__m128i*>(sums + row), low);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(sums + row + 4), high);
  }
}

#elif defined(__ARM_FEATURE_SIMD32)

// Scheduled early, the loads would push the eight sums out of the registers.
[[gnu::optimize("no-schedule-insns")]] void MultiplyRows(const int8_t* weights, size_t rows, size_t columns,
                                                         const int16_t* inputs, int32_t* sums) {
  for (size_t row = 0; row < rows; row += kRowsAtOnce) {
    int32_t block[kRowsAtOnce] = {};
    for (const int16_t* input = inputs; input != inputs + columns; input += 2, weights += 2 * kRowsAtOnce) {
      const int32_t pair = WordAt(input);
#pragma GCC unroll 4
      for (size_t r = 0; r < 4; ++r) {
        int32_t packed = WordAt(weights + 4 * r);
        block[r] = __smlad(__sxtb16(packed), pair, block[r]);
        asm("sxtb16 %0, %0, ror #8" : "+r"(packed));  // GCC does not fold the rotation into the intrinsic
        block[4 + r] = __smlad(packed, pair, block[4 + r]);
      }
    }
#pragma GCC unroll 8
    for (size_t r = 0; r < kRowsAtOnce; ++r) sums[row + r] = block[r];
  }
}

#else

void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  MultiplyRowsPortably(weights, rows, columns, inputs, sums);
}

#endif

}  // namespace tactus::fw::neural
