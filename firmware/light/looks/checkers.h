#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// As many tiles light as go dark, so it moves hard without flashing. On the first beat, all are lit.
struct Checkers {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const Bar& bar = scene.bar;
    const Layout& layout = scene.layout;
    Approach(swap_, static_cast<float>(bar.beats() % 2), seconds, Lerp(0.4F, 0.012F, scene.groove.lock()));
    const float tiles_along = layout.breadth() > 0.34F ? 4 : layout.pitch() > 0.03F ? 6 : 10;
    const float tiles_across = scene.grid.is_string ? 0 : Max(2, Round(tiles_along * layout.breadth()));
    const float glow = 0.55F + 0.2F * bar.kick() + 0.25F * bar.accent();
    const float unlit = 0.14F + 0.95F * bar.accent();
    const Color even = scene.palette.At(0.1F) * Lerp(glow, unlit, swap_);
    const Color odd = scene.palette.At(0.8F) * Lerp(unlit, glow, swap_);
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const auto tile =
          static_cast<uint32_t>(spot.along * tiles_along) + static_cast<uint32_t>(spot.across * tiles_across);
      return tile % 2 == 0 ? even : odd;
    });
  }

 private:
  float swap_ = 0;
};

}  // namespace tactus::fw
