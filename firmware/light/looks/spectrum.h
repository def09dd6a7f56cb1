#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// On a broad piece, bars stand side by side. A thin one has no room for that, so there each band is a stretch of light,
// with the bass at the bottom of a tube or in the middle of a string.
struct SpectrumBars {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    const Layout& layout = scene.layout;
    const float lift = 0.8F + 0.35F * scene.bar.kick();
    const float unlit = 0.12F + 0.3F * scene.bar.accent();
    if (layout.breadth() < 0.2F) {
      scene.PaintSpots([&](const Spot& spot, size_t) {
        const float band = scene.grid.is_string ? spot.radius : spot.along;
        return scene.palette.At(band) * (unlit + lift * Square(scene.tone.LevelAt(band)));
      });
      return;
    }
    const float rows = scene.grid.height();
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float band = layout.is_upright() ? spot.across : spot.along;
      const float height = layout.is_upright() ? spot.along : spot.across;
      const float filled = Clamp01((lift * scene.tone.LevelAt(band) - height) * rows + 0.5F);
      return scene.palette.At(0.75F * band + 0.25F * height) * Lerp(unlit, 0.7F + 0.3F * height, filled);
    });
  }
};

}  // namespace tactus::fw
