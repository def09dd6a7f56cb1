#pragma once

#include <span>
#include <vector>

namespace tactus {

// Both are 0 for no values.
double MeanOf(std::span<const double> values);
double MedianOf(std::vector<double> values);

}  // namespace tactus
