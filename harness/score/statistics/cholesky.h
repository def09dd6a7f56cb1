#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tactus {

// Only the lower triangle is kept up to date.
class SymmetricMatrix {
 public:
  explicit SymmetricMatrix(size_t size) : size_(size), values_(size * size) {}

  size_t size() const { return size_; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }

  void AddToDiagonal(size_t index, double value) { values_[index * size_ + index] += value; }
  // Adds `weight` times the product of `row` with its own transpose.
  void AddOuterProduct(std::span<const double> row, double weight = 1);

 private:
  size_t size_;
  std::vector<double> values_;  // by column
};

// Solves with a positive definite matrix A. Eigen does the work; its slow headers stay in one file.
class Cholesky {
 public:
  explicit Cholesky(SymmetricMatrix matrix);

  std::vector<double> Solve(std::vector<double> right_side) const;
  // x' inverse(A) x
  double InverseForm(std::vector<double> x) const;
  std::vector<double> InverseDiagonal() const;
  // Turns independent standard normal values into a draw whose covariance is inverse(A).
  std::vector<double> Correlate(std::vector<double> normals) const;

 private:
  SymmetricMatrix factor_;
};

}  // namespace tactus
