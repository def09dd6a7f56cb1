// SMLAD, two weights an instruction, for the Cortex-M4F.

#include "firmware/rhythm/neural/multiply/multiply_rows.h"

#if defined(__ARM_ARCH_7EM__)

namespace tactus::fw::neural {

// The loop needs all 14 registers, and GCC spills some when it is written in C++.
void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums) {
  static_assert(kRowsAtOnce == 8 && kColumnsAtOnce == 8);
  const int16_t* const end = inputs + columns;
  for (size_t row = 0; row < rows; row += kRowsAtOnce) {
    int32_t block[kRowsAtOnce] = {}, pair = 0, first = 0, second = 0, widened = 0;
    const int16_t* input = inputs;
    asm(R"(
      .macro add_products packed, even_sum, odd_sum
        sxtb16 %[widened], \packed
        smlad \even_sum, %[widened], %[pair], \even_sum
        sxtb16 %[widened], \packed, ror #8
        smlad \odd_sum, %[widened], %[pair], \odd_sum
      .endm
      1:
      .rept 4
        ldr %[pair], [%[input]], #4
        ldrd %[first], %[second], [%[weights]], #8
        add_products %[first], %0, %4
        add_products %[second], %1, %5
        ldrd %[first], %[second], [%[weights]], #8
        add_products %[first], %2, %6
        add_products %[second], %3, %7
      .endr
      ldr %[widened], %[end]
      cmp %[input], %[widened]
      bne 1b
      .purgem add_products
    )"
        : "+r"(block[0]), "+r"(block[1]), "+r"(block[2]), "+r"(block[3]), "+r"(block[4]), "+r"(block[5]),
          "+r"(block[6]), "+r"(block[7]), [weights] "+r"(weights), [input] "+r"(input), [pair] "=&r"(pair),
          [first] "=&r"(first), [second] "=&r"(second), [widened] "=&r"(widened)
        : [end] "m"(end)
        : "cc", "memory");
#pragma GCC unroll 8
    for (size_t r = 0; r < kRowsAtOnce; ++r) sums[row + r] = block[r];
  }
}

}  // namespace tactus::fw::neural
#endif
