#pragma once

// The inner loop of a dense layer, once in plain C++ and once for each vector unit. The sums are exact, so all agree.

#include <cstddef>
#include <cstdint>

namespace tactus::fw::neural {

inline constexpr size_t kRowsAtOnce = 8;
inline constexpr size_t kColumnsAtOnce = 8;

// Sums `rows` rows of `columns` weights times the inputs, in the fastest way that this processor has. Each 16 weights
// serve 8 rows and 2 columns: row r and column c of them is at 4 * (r % 4) + 2 * c + r / 4, the order in which both
// SMLAD and PMADDWD want them. Both counts are multiples of those above, and `weights` is aligned to 4.
void MultiplyRows(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums);

void MultiplyRowsPortably(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums);
#if defined(__SSE2__)
void MultiplyRowsWithSse2(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums);
void MultiplyRowsWithAvx2(const int8_t* weights, size_t rows, size_t columns, const int16_t* inputs, int32_t* sums);
#endif

// Two inputs or four weights, wherever they lie.
inline int32_t WordAt(const void* bytes) {
  int32_t word = 0;
  __builtin_memcpy(&word, bytes, sizeof word);
  return word;
}

}  // namespace tactus::fw::neural
