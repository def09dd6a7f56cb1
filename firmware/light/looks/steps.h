#pragma once

#include <array>

#include "firmware/light/scene.h"

namespace tactus::fw {

// The piece counts the bar: one block after the other lights, and on the first beat all of them do.
struct Steps {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const Bar& bar = scene.bar;
    const auto count = static_cast<float>(bar.beats_per_bar());
    std::array<Color, 4> colors;
    for (size_t block = 0; block < glows_.size(); ++block) {
      const bool is_lit = static_cast<int>(block) == bar.place();
      const float target = is_lit ? 0.8F + 0.4F * bar.kick() : 0.18F + 0.8F * bar.accent();
      // Without a beat to strike it, a block swells.
      Approach(glows_[block], target, seconds, target < glows_[block] ? 0.14F : bar.kick() > 0.2F ? 0.005F : 0.4F);
      colors[block] = scene.palette.At(static_cast<float>(block) / (count - 1)) * glows_[block];
    }
    // A hat is seen from one side, so there the count stands twice.
    const float repeats = scene.grid.is_string && scene.layout.leds() >= 40 ? 2 : 1;
    const bool in_quarters = scene.layout.breadth() > 0.6F;
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float place = count * (in_quarters ? spot.turn : Cycle(repeats * spot.along));
      const float rounded = 1 - 0.7F * Square(Square(2 * Cycle(place) - 1));
      return colors[static_cast<size_t>(place)] * rounded;
    });
  }

 private:
  std::array<float, 4> glows_{};
};

}  // namespace tactus::fw
