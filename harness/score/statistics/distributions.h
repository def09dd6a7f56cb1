#pragma once

// The few distribution functions that the tests of significance need. Boost.Math's slow headers stay in one file.

namespace tactus {

// The chance that Student's t lies further from zero than `t`, on either side.
double TwoSidedP(double t, double degrees_of_freedom);

// The inverse of TwoSidedP.
double CriticalT(double alpha, double degrees_of_freedom);

// The chance that Fisher's F exceeds `f`.
double FisherP(double f, double numerator_degrees, double denominator_degrees);

}  // namespace tactus
