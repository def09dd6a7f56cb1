#pragma once

// The decoder's inner loop. Both versions add in the same order, so they give the same bits.

#include <cstddef>

#include "firmware/rhythm/neural/beat_grid.h"

namespace tactus::fw::neural {

// Multiplies kPhases beliefs by their likelihoods, and gives the new sum.
inline float WeighRow(float* __restrict row, const float* __restrict likelihoods) {
#if defined(__ARM_ARCH_7EM__)
  // GCC never loads or stores several floats in one instruction, which halves this loop.
  float lanes[4] = {};
#pragma GCC unroll 8
  for (size_t i = 0; i < kPhases; i += 4) {
    asm volatile(R"(
      vldmia %[row], {s0-s3}
      vldmia %[likelihoods]!, {s4-s7}
      vmul.f32 s0, s0, s4; vmul.f32 s1, s1, s5; vmul.f32 s2, s2, s6; vmul.f32 s3, s3, s7
      vstmia %[row]!, {s0-s3}
      vadd.f32 %0, %0, s0; vadd.f32 %1, %1, s1; vadd.f32 %2, %2, s2; vadd.f32 %3, %3, s3
    )"
                 : "+t"(lanes[0]), "+t"(lanes[1]), "+t"(lanes[2]),
                   "+t"(lanes[3]), [row] "+r"(row), [likelihoods] "+r"(likelihoods)
                 :
                 : "s0", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "memory");
  }
#else
  // Left to itself, GCC does not vectorise this.
  using Four [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = float;
  Four lanes{};
#pragma GCC unroll 8
  for (size_t i = 0; i < kPhases; i += 4)
    lanes += *reinterpret_cast<Four*>(row + i) *= *reinterpret_cast<const Four*>(likelihoods + i);
#endif
  return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

}  // namespace tactus::fw::neural
