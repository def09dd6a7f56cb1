#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace tactus::labeller {

// The mean of each value and of those up to `reach` places to either side.
inline std::vector<float> MovingMean(std::span<const float> values, size_t reach) {
  std::vector<double> sums(values.size() + 1);
  for (size_t i = 0; i < values.size(); ++i) sums[i + 1] = sums[i] + values[i];
  std::vector<float> means(values.size());
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t first = i - std::min(i, reach), end = std::min(i + reach + 1, values.size());
    means[i] = static_cast<float>((sums[end] - sums[first]) / static_cast<double>(end - first));
  }
  return means;
}

}  // namespace tactus::labeller
