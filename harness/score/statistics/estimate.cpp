#include "harness/score/statistics/estimate.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "harness/base/averages.h"
#include "harness/score/statistics/distributions.h"

namespace tactus {
namespace {

double SumOfCentredProducts(std::span<const double> x, std::span<const double> y) {
  const double x_mean = MeanOf(x);
  const double y_mean = MeanOf(y);
  double sum = 0;
  for (size_t i = 0; i < x.size(); ++i) sum += (x[i] - x_mean) * (y[i] - y_mean);
  return sum;
}

}  // namespace

Interval Estimate::IntervalAt(double alpha) const {
  const double reach =
      count < 2 ? std::numeric_limits<double>::infinity() : CriticalT(alpha, degrees_of_freedom) * standard_error;
  return {mean - reach, mean + reach};
}

double Estimate::PValue() const {
  if (count < 2 || mean == 0) return 1;
  return standard_error == 0 ? 0 : TwoSidedP(mean / standard_error, degrees_of_freedom);
}

Estimate EstimateMean(std::span<const double> values, double least_deviation) {
  Estimate estimate{.count = values.size(), .mean = MeanOf(values)};
  if (values.size() < 2) return estimate;
  estimate.degrees_of_freedom = values.size() - 1.0;
  estimate.deviation =
      std::max(least_deviation, std::sqrt(SumOfCentredProducts(values, values) / estimate.degrees_of_freedom));
  estimate.standard_error = estimate.deviation / std::sqrt(values.size());
  return estimate;
}

size_t TracksNeeded(double difference, double deviation, double alpha) {
  constexpr double kNormalDegrees = 1e6;
  constexpr double kZForPower = 0.8416;
  const double z = CriticalT(alpha, kNormalDegrees);
  // The second term is Guenther's allowance for estimating the deviation.
  const double tracks = std::pow((z + kZForPower) * deviation / difference, 2) + z * z / 2;
  return static_cast<size_t>(std::clamp(std::ceil(tracks), 2.0, 1e9));
}

std::optional<double> CorrelationOf(std::span<const double> x, std::span<const double> y) {
  const double scale = std::sqrt(SumOfCentredProducts(x, x) * SumOfCentredProducts(y, y));
  if (scale < 1e-12) return std::nullopt;
  return std::clamp(SumOfCentredProducts(x, y) / scale, -1.0, 1.0);
}

}  // namespace tactus
