#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string_view>
#include <utility>
#include <vector>

namespace tactus {

// SplitMix64. The standard library's distributions differ between implementations, and a seed must not.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Bits() {
    uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }
  double Uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(Bits() >> 11) * 0x1p-53;
  }
  size_t Below(size_t count) { return Bits() % count; }
  double Normal() {
    const double radius = std::sqrt(-2 * std::log(1 - Uniform()));
    return radius * std::cos(2 * std::numbers::pi * Uniform());
  }
  template <typename T>
  void Shuffle(std::vector<T>& items) {
    for (size_t count = items.size(); count > 1; --count) std::swap(items[count - 1], items[Below(count)]);
  }

 private:
  uint64_t state_;
};

// An independent seed for one part of a seeded whole.
inline uint64_t SubSeed(uint64_t seed, uint64_t part) { return Random(Random(seed).Bits() ^ part).Bits(); }

inline uint64_t SubSeed(uint64_t seed, std::string_view part) {
  for (const char c : part) seed = SubSeed(seed, static_cast<unsigned char>(c));
  return seed;
}

}  // namespace tactus
