#pragma once

// Elementary functions from plain float arithmetic. libm's differ between processors; these give the same bits on all.
// None branches, so loops that call them vectorise. Errors are about 1e-6 unless stated.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace tactus::fw {

inline constexpr float kPi = 3.14159265F;
inline constexpr float kTwoPi = 2 * kPi;
inline constexpr float kLn2 = 0.693147181F;

constexpr float Min(float a, float b) { return a < b ? a : b; }
constexpr float Max(float a, float b) { return a > b ? a : b; }
constexpr float Clamp(float x, float low, float high) { return Min(Max(x, low), high); }
constexpr float Clamp01(float x) { return Clamp(x, 0, 1); }
constexpr float Abs(float x) { return __builtin_fabsf(x); }
constexpr float Square(float x) { return x * x; }
constexpr float Lerp(float from, float to, float share) { return from + share * (to - from); }
// 0 at `zero`, 1 at `one`, straight between and flat beyond.
constexpr float Ramp(float x, float zero, float one) { return Clamp01((x - zero) / (one - zero)); }

// For magnitudes below 2^31.
constexpr int32_t FloorToInt(float x) {
  const auto truncated = static_cast<int32_t>(x);
  return truncated - (static_cast<float>(truncated) > x ? 1 : 0);
}
constexpr int32_t RoundToInt(float x) { return FloorToInt(x + 0.5F); }
constexpr float Floor(float x) { return static_cast<float>(FloorToInt(x)); }
constexpr float Round(float x) { return static_cast<float>(RoundToInt(x)); }
// From 0 up to but not including 1.
constexpr float Fraction(float x) { return Min(x - Floor(x), 0.99999994F); }
// The same angle between -0.5 and 0.5 turns.
constexpr float WrapTurns(float turns) { return turns - Round(turns); }

// Decaying values would otherwise end as denormals, which are slow on a PC.
constexpr float FlushTiny(float x) { return Abs(x) < 1e-18F ? 0 : x; }

// IEEE 754 fixes the result, so the processor's own instruction is safe.
constexpr float Sqrt(float x) {
  if (!std::is_constant_evaluated()) return __builtin_sqrtf(x);
  if (x <= 0) return 0;
  double root = 1;
  for (int i = 0; i < 80; ++i) root = (root + static_cast<double>(x) / root) / 2;
  return static_cast<float>(root);
}

// Zero and negative numbers give about -87.
constexpr float Log(float x) {
  constexpr int32_t kRootHalfBits = 0x3F3504F3;
  const int32_t bits = std::bit_cast<int32_t>(Max(x, 1.2e-38F));
  const int32_t exponent = (bits - kRootHalfBits) >> 23;
  const float mantissa = std::bit_cast<float>(bits - exponent * (1 << 23));
  const float s = (mantissa - 1) / (mantissa + 1);
  const float s2 = s * s;
  return static_cast<float>(exponent) * kLn2 + s * (2 + s2 * (2.0F / 3 + s2 * (2.0F / 5 + s2 * (2.0F / 7))));
}
constexpr float Log2(float x) { return Log(x) * (1 / kLn2); }

// Within 0.008, exact at powers of two, and half the cost. `x` must be positive.
constexpr float RoughLog2(float x) {
  const int32_t bits = std::bit_cast<int32_t>(x);
  const float fraction = static_cast<float>(bits & 0x7FFFFF) * 0x1p-23F;
  return static_cast<float>(bits - 0x3F800000) * 0x1p-23F + 0.3466F * fraction * (1 - fraction);
}

// How far `now` stands above `before`, which is positive, in octaves; 0 if it does not. The chip skips the logarithm
// then.
constexpr float OctavesAbove(float now, float before) {
  const float ratio = now / before;
  return ratio > 1 ? RoughLog2(ratio) : 0;
}

// Saturates at 2^-126 and 2^127.
constexpr float Exp2(float x) {
  const float limited = Clamp(x, -126, 127);
  const auto biased = static_cast<int32_t>(limited + 127.5F);
  const float r = (limited - static_cast<float>(biased - 127)) * kLn2;
  const float series =
      1 + r * (1 + r * (0.5F + r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r * (1.0F / 720))))));
  return series * std::bit_cast<float>(biased << 23);
}
constexpr float Exp(float x) { return Exp2(x * (1 / kLn2)); }
// `base` must not be negative.
constexpr float Pow(float base, float exponent) {
  const float power = Exp2(exponent * Log2(base));
  return base > 0 || exponent == 0 ? power : 0;
}
constexpr float Sigmoid(float x) { return 1 / (1 + Exp(-x)); }
constexpr float Tanh(float x) { return 2 * Sigmoid(2 * x) - 1; }
// 1 at zero. `sigmas` is the distance in standard deviations.
constexpr float Gaussian(float sigmas) { return Exp(-0.5F * Min(sigmas * sigmas, 60)); }
constexpr float DecibelsToGain(float decibels) { return Exp2(decibels * 0.166096405F); }
constexpr float GainToDecibels(float gain) { return Log(gain) * 8.68588964F; }

constexpr float SinTurns(float turns) {
  const float wrapped = WrapTurns(turns);
  const float x = kTwoPi * Max(Min(wrapped, 0.5F - wrapped), -0.5F - wrapped);
  const float x2 = x * x;
  const float tail = 1.0F / 5040 - x2 * (1.0F / 362880 - x2 * (1.0F / 39916800));
  return x * (1 - x2 * (1.0F / 6 - x2 * (1.0F / 120 - x2 * tail)));
}
constexpr float CosTurns(float turns) { return SinTurns(0.25F - Abs(WrapTurns(turns))); }
constexpr float Sin(float radians) { return SinTurns(radians * (1 / kTwoPi)); }
constexpr float Cos(float radians) { return CosTurns(radians * (1 / kTwoPi)); }

// In radians, from -pi to pi; 0 at the origin.
constexpr float Atan2(float y, float x) {
  const float ratio = Min(Abs(x), Abs(y)) / Max(Max(Abs(x), Abs(y)), 1e-37F);
  const bool far = ratio > 0.41421356F;
  const float from_diagonal = (ratio - 1) / (ratio + 1);
  const float t = far ? from_diagonal : ratio;
  const float t2 = t * t;
  const float series = t * (1 - t2 * (1.0F / 3 - t2 * (0.2F - t2 * (1.0F / 7 - t2 * (1.0F / 9 - t2 * (1.0F / 11))))));
  const float octant = series + (far ? kPi / 4 : 0);
  const float quadrant = Abs(y) > Abs(x) ? kPi / 2 - octant : octant;
  const float half = x < 0 ? kPi - quadrant : quadrant;
  return y < 0 ? -half : half;
}

// Where the parabola through three evenly spaced values peaks, from -0.5 to 0.5 of a step from the middle one.
constexpr float PeakOffset(float before, float peak, float after) {
  return Clamp(0.5F * (after - before) / Max(2 * peak - before - after, 1e-12F), -0.5F, 0.5F);
}

// The sum of term(0) to term(count - 1). Eight running sums in a fixed order let it vectorise with the same rounding.
template <typename Term>
constexpr float SumOf(size_t count, Term term) {
  std::array<float, 8> lanes{};
  const size_t in_lanes = count - count % lanes.size();
  for (size_t i = 0; i < in_lanes; i += lanes.size()) {
#pragma GCC unroll 8
    for (size_t lane = 0; lane < 8; ++lane) lanes[lane] += term(i + lane);
  }
  float sum = ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) + ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
  for (size_t i = in_lanes; i < count; ++i) sum += term(i);
  return sum;
}

// The largest of zero and term(0) to term(count - 1). Positive floats are ordered as their bits are, and compilers
// vectorise a maximum of integers where they may not reorder one of floats.
template <typename Term>
constexpr float MaxOf(size_t count, Term term) {
  int32_t largest = 0;
  for (size_t i = 0; i < count; ++i) {
    const auto bits = std::bit_cast<int32_t>(term(i));
    largest = bits > largest ? bits : largest;
  }
  return std::bit_cast<float>(largest);
}

// The table {entry(0), ..., entry(Size - 1)}.
template <size_t Size, typename Entry>
constexpr std::array<float, Size> Tabulate(Entry entry) {
  std::array<float, Size> table{};
  for (size_t i = 0; i < Size; ++i) table[i] = entry(static_cast<float>(i));
  return table;
}

}  // namespace tactus::fw
