#pragma once

// Matrices of floats and their product, in which training spends most of its time. Eigen chooses its instructions when
// it is compiled, and one package has to run on every PC, so it would have to do without AVX2.

#include <cstddef>
#include <span>
#include <vector>

namespace tactus::learn {

inline constexpr size_t kLanes = 8;

constexpr size_t WholeLanes(size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

// A matrix, or a part of one, that lies elsewhere.
template <typename Float>
struct MatrixView {
  Float* data = nullptr;
  size_t rows = 0;
  size_t columns = 0;
  size_t row_step = 0;
  size_t column_step = 1;

  Float* operator[](size_t row) const { return data + row * row_step; }
  operator MatrixView<const float>() const { return {data, rows, columns, row_step, column_step}; }

  MatrixView Rows(size_t first, size_t count) const { return {(*this)[first], count, columns, row_step, column_step}; }
  MatrixView Columns(size_t first, size_t count) const {
    return {data + first * column_step, rows, count, row_step, column_step};
  }
  MatrixView EveryNthRow(size_t n) const { return {data, (rows + n - 1) / n, columns, n * row_step, column_step}; }
  MatrixView Transposed() const { return {data, columns, rows, column_step, row_step}; }
  // The same numbers in rows of another length. There must be no gaps between them.
  MatrixView InRowsOf(size_t length) const { return {data, rows * columns / length, length, length}; }
};

using View = MatrixView<float>;
using ConstView = MatrixView<const float>;

// Its rows are padded with zeros to whole lanes.
class Matrix {
 public:
  Matrix() = default;
  Matrix(size_t rows, size_t columns) { Resize(rows, columns); }
  explicit Matrix(ConstView source);
  Matrix(const Matrix& other) { *this = other; }
  Matrix(Matrix&&) noexcept = default;
  Matrix& operator=(const Matrix& other);
  Matrix& operator=(Matrix&&) noexcept = default;
  ~Matrix() = default;

  // What it held is kept only if the size stays the same.
  View Resize(size_t rows, size_t columns);
  void Clear();

  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  View view() { return {values().data(), rows_, columns_, columns_}; }
  ConstView view() const { return {values().data(), rows_, columns_, columns_}; }
  float* operator[](size_t row) { return view()[row]; }
  const float* operator[](size_t row) const { return view()[row]; }
  std::span<float> values() { return {memory_.data() + first_, rows_ * columns_}; }
  std::span<const float> values() const { return {memory_.data() + first_, rows_ * columns_}; }

 private:
  size_t rows_ = 0;
  size_t columns_ = 0;
  // Aligned by hand: glibc does not reuse what aligned allocations free, and the heap would grow with every step.
  std::vector<float> memory_;
  size_t first_ = 0;
};

// product = start + left × right. Only `left` may be transposed; the rows of the others are whole lanes. `start` may be
// the product itself, one row that stands for all, or empty.
void Multiply(View product, ConstView start, ConstView left, ConstView right);

inline void SetProduct(View product, ConstView left, ConstView right) { Multiply(product, {}, left, right); }
inline void AddProduct(View product, ConstView left, ConstView right) { Multiply(product, product, left, right); }

}  // namespace tactus::learn
