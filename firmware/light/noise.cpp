#include "firmware/light/noise.h"

#include <array>
#include <cstdint>

namespace tactus::fw {
namespace {

constexpr auto kNoiseSlopeX = Tabulate<16>([](float i) { return CosTurns((i + 0.5F) / 16); });
constexpr auto kNoiseSlopeY = Tabulate<16>([](float i) { return SinTurns((i + 0.5F) / 16); });

// What the lattice point (u, v) adds at (dx, dy) from it.
inline float NoiseCorner(int32_t u, int32_t v, float dx, float dy) {
  const float nearness = 0.8F - dx * dx - dy * dy;
  if (nearness <= 0) return 0;
  uint32_t hash = static_cast<uint32_t>((u & 255) | (v & 255) << 8) * 0x9E3779B1U;
  hash = (hash ^ hash >> 15) * 0x85EBCA6BU;
  return Square(Square(nearness)) * (kNoiseSlopeX[hash >> 28] * dx + kNoiseSlopeY[hash >> 28] * dy);
}

}  // namespace

// The triangles are sheared by exactly a half, rather than made equilateral, so that the lattice can repeat.
float SimplexNoise(float x, float y) {
  const float sheared = x + 0.5F * y;
  const int32_t u = FloorToInt(sheared);
  const int32_t v = FloorToInt(y);
  const float du = sheared - static_cast<float>(u);
  const float dy = y - static_cast<float>(v);
  const float dx = du - 0.5F * dy;
  const float middle = du > dy ? NoiseCorner(u + 1, v, dx - 1, dy) : NoiseCorner(u, v + 1, dx + 0.5F, dy - 1);
  return 10.9F * (NoiseCorner(u, v, dx, dy) + middle + NoiseCorner(u + 1, v + 1, dx - 0.5F, dy - 1));
}

float Turbulence(float x, float y, int octaves) {
  float sum = 0;
  float total_weight = 0;
  float weight = 1;
  for (int octave = 0; octave < octaves; ++octave) {
    sum += weight * SimplexNoise(x, y);
    total_weight += weight;
    weight *= 0.5F;
    x = 2 * x + 17.3F;
    y = 2 * y + 5.7F;
  }
  return sum / total_weight;
}

}  // namespace tactus::fw
