// The product is taken in tiles that stay in registers, and blocks that stay in the cache: Goto and van de Geijn,
// "Anatomy of high-performance matrix multiplication" (2008). These matrices are too narrow to be worth packing.

#include "harness/learn/network/matrix.h"

#include <algorithm>
#include <cstdint>

#include "harness/learn/network/wide.h"

namespace tactus::learn {
namespace {

constexpr size_t kBlockDepth = 96;
constexpr size_t kBlockRows = 80;

struct Operands {
  View product;
  ConstView start, left, right;
};

template <size_t Rows, size_t Vectors>
[[gnu::always_inline]] inline void MultiplyTile(const Operands& block, size_t row, size_t column) {
  using Lanes [[gnu::vector_size(4 * kLanes), gnu::aligned(4), gnu::may_alias]] = float;
  Lanes sums[Rows][Vectors] = {};
  const float *left = block.left[row], *right = block.right.data + column;
  for (size_t i = 0; i < block.left.columns; ++i, left += block.left.column_step, right += block.right.row_step) {
#pragma GCC unroll 8
    for (size_t r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
      for (size_t v = 0; v < Vectors; ++v)
        sums[r][v] += left[r * block.left.row_step] * reinterpret_cast<const Lanes*>(right)[v];
    }
  }
#pragma GCC unroll 8
  for (size_t r = 0; r < Rows; ++r) {
#pragma GCC unroll 4
    for (size_t v = 0; v < Vectors; ++v) {
      if (block.start.data != nullptr) sums[r][v] += reinterpret_cast<const Lanes*>(block.start[row + r] + column)[v];
      reinterpret_cast<Lanes*>(block.product[row + r] + column)[v] = sums[r][v];
    }
  }
}

template <size_t Vectors>
[[gnu::always_inline]] inline void MultiplyStrip(const Operands& block, size_t row, size_t end, size_t column) {
  // Tiles of five rows are the fastest, so those of four only make up the count.
  for (; end - row >= 4 && (end - row) % 5 != 0; row += 4) MultiplyTile<4, Vectors>(block, row, column);
  for (; end - row >= 5; row += 5) MultiplyTile<5, Vectors>(block, row, column);
  for (; row < end; ++row) MultiplyTile<1, Vectors>(block, row, column);
}

}  // namespace

Matrix::Matrix(ConstView source) : Matrix(source.rows, source.columns) {
  for (size_t row = 0; row < source.rows; ++row) {
    for (size_t column = 0; column < source.columns; ++column)
      (*this)[row][column] = source[row][column * source.column_step];
  }
}

Matrix& Matrix::operator=(const Matrix& other) {
  if (this != &other) std::ranges::copy(other.values(), Resize(other.rows_, other.columns_).data);
  return *this;
}

View Matrix::Resize(size_t rows, size_t columns) {
  if (rows != rows_ || WholeLanes(columns) != columns_) {
    rows_ = rows;
    columns_ = WholeLanes(columns);
    memory_.assign(rows_ * columns_ + kLanes, 0);
    first_ = kLanes - reinterpret_cast<uintptr_t>(memory_.data()) / sizeof(float) % kLanes;
  }
  return view();
}

void Matrix::Clear() { std::ranges::fill(values(), 0.0F); }

void Multiply(View product, ConstView start, ConstView left, ConstView right) {
  if (start.rows == 1) start.row_step = 0;
  RunWide([&] {
    for (size_t done = 0; done < left.columns; done += kBlockDepth) {
      const size_t depth = std::min(kBlockDepth, left.columns - done);
      const Operands block = {product, done == 0 ? start : ConstView(product), left.Columns(done, depth),
                              right.Rows(done, depth)};
      for (size_t row = 0; row < product.rows; row += kBlockRows) {
        const size_t end = std::min(row + kBlockRows, product.rows);
        size_t column = 0;
        for (; column + 2 * kLanes <= product.columns; column += 2 * kLanes) MultiplyStrip<2>(block, row, end, column);
        if (column < product.columns) MultiplyStrip<1>(block, row, end, column);
      }
    }
  });
}

}  // namespace tactus::learn
