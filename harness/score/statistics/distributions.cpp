#include "harness/score/statistics/distributions.h"

#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace tactus {
namespace {

// Long double is emulated in software on a Pi, and would round differently there.
constexpr boost::math::policies::policy<boost::math::policies::promote_double<false>> kPlainDouble;

}  // namespace

double FisherP(double f, double numerator_degrees, double denominator_degrees) {
  const double x = denominator_degrees / (denominator_degrees + numerator_degrees * f);
  return boost::math::ibeta(denominator_degrees / 2, numerator_degrees / 2, x, kPlainDouble);
}

double TwoSidedP(double t, double degrees_of_freedom) { return FisherP(t * t, 1, degrees_of_freedom); }

double CriticalT(double alpha, double degrees_of_freedom) {
  double rest = 0;
  const double x = boost::math::ibeta_inv(degrees_of_freedom / 2, 0.5, alpha, &rest, kPlainDouble);
  return std::sqrt(degrees_of_freedom * rest / x);
}

}  // namespace tactus
