#pragma once

#include <cmath>
#include <initializer_list>
#include <vector>

#include "harness/base/random.h"

namespace tactus::learn {

// The random draws of which scenes are made.
class Dice : public Random {
 public:
  using Random::Random;

  bool Chance(double probability) { return Uniform() < probability; }
  double LogUniform(double low, double high) { return low * std::pow(high / low, Uniform()); }
  float Gain(double low_db, double high_db) { return static_cast<float>(std::pow(10, Uniform(low_db, high_db) / 20)); }

  template <typename T>
  T Pick(std::initializer_list<T> items) {
    return items.begin()[Below(items.size())];
  }
  template <typename T>
  const T& Pick(const std::vector<T>& items) {
    return items[Below(items.size())];
  }
};

}  // namespace tactus::learn
