#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/math.h"

namespace tactus::fw {

// As the eye sees it, before gamma: 0 to 1. Generators may overshoot; the renderer clips.
struct Color {
  float red = 0;
  float green = 0;
  float blue = 0;
};

constexpr Color operator*(Color color, float gain) { return {color.red * gain, color.green * gain, color.blue * gain}; }
constexpr Color operator+(Color a, Color b) { return {a.red + b.red, a.green + b.green, a.blue + b.blue}; }
constexpr Color Blend(Color from, Color to, float share) { return from * (1 - share) + to * share; }

// Six evenly spaced stops.
struct Gradient {
  std::array<Color, 6> stops;

  constexpr Color At(float position) const {
    const float scaled = Clamp(position, 0, 0.99999F) * static_cast<float>(stops.size() - 1);
    const auto stop = static_cast<size_t>(scaled);
    return Blend(stops[stop], stops[stop + 1], scaled - static_cast<float>(stop));
  }
};

// Red turns to green in a third of a turn. The strongest and the weakest channel keep their values.
Color RotateHue(Color color, float turns);

}  // namespace tactus::fw
