#include "harness/score/statistics/cholesky.h"

// Vectorised sums round by the processor's register width, and a resumed search must choose the same trials.
#define EIGEN_DONT_VECTORIZE
#include <eigen3/Eigen/Cholesky>
#undef EIGEN_DONT_VECTORIZE
#include <stdexcept>
#include <utility>

namespace tactus {
namespace {

Eigen::Map<Eigen::VectorXd> AsEigen(std::vector<double>& values) { return {values.data(), std::ssize(values)}; }

Eigen::Map<const Eigen::MatrixXd> AsEigen(const SymmetricMatrix& matrix) {
  const auto size = static_cast<Eigen::Index>(matrix.size());
  return {matrix.data(), size, size};
}

}  // namespace

void SymmetricMatrix::AddOuterProduct(std::span<const double> row, double weight) {
  for (size_t column = 0; column < size_; ++column) {
    const double scale = weight * row[column];
    if (scale == 0) continue;
    for (size_t i = column; i < size_; ++i) values_[column * size_ + i] += scale * row[i];
  }
}

Cholesky::Cholesky(SymmetricMatrix matrix) : factor_(std::move(matrix)) {
  const auto size = static_cast<Eigen::Index>(factor_.size());
  Eigen::Map<Eigen::MatrixXd> in_place(factor_.data(), size, size);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(in_place);
  if (factors.info() != Eigen::Success) throw std::runtime_error("the scores cannot be fitted: singular equations");
}

std::vector<double> Cholesky::Solve(std::vector<double> right_side) const {
  AsEigen(factor_).triangularView<Eigen::Lower>().solveInPlace(AsEigen(right_side));
  return Correlate(std::move(right_side));
}

double Cholesky::InverseForm(std::vector<double> x) const {
  AsEigen(factor_).triangularView<Eigen::Lower>().solveInPlace(AsEigen(x));
  return AsEigen(x).squaredNorm();
}

std::vector<double> Cholesky::InverseDiagonal() const {
  std::vector<double> diagonal;
  for (size_t i = 0; i < factor_.size(); ++i) {
    std::vector<double> unit(factor_.size());
    unit[i] = 1;
    diagonal.push_back(InverseForm(std::move(unit)));
  }
  return diagonal;
}

std::vector<double> Cholesky::Correlate(std::vector<double> normals) const {
  AsEigen(factor_).transpose().triangularView<Eigen::Upper>().solveInPlace(AsEigen(normals));
  return normals;
}

}  // namespace tactus
