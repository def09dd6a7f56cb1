#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/math.h"

namespace tactus::learn {

// Of the softmax of `log_odds` against the shares of `wanted`, times `weight`. Replaces the log odds with their slopes.
template <size_t Count>
[[gnu::always_inline]] inline float CrossEntropy(float* log_odds, const std::array<float, Count>& wanted,
                                                 float weight) {
  constexpr float kLargestLogOdds = 60;
  std::array<float, Count> odds{};
  for (size_t i = 0; i < Count; ++i) odds[i] = fw::Exp(fw::Clamp(log_odds[i], -kLargestLogOdds, kLargestLogOdds));
  const float total = fw::SumOf(Count, [&](size_t i) { return odds[i]; });
  const float share = 1 / fw::SumOf(Count, [&](size_t i) { return wanted[i]; });
  const float loss = fw::Log(total) - share * fw::SumOf(Count, [&](size_t i) { return wanted[i] * log_odds[i]; });
  const float scale = weight / total;
  for (size_t i = 0; i < Count; ++i) log_odds[i] = scale * odds[i] - weight * share * wanted[i];
  return weight * loss;
}

}  // namespace tactus::learn
