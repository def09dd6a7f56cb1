#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// The water stands highest on the first beat, and the more energy the music has, the further it comes.
struct Tide {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const Layout& layout = scene.layout;
    const float time = time_.Advance(0.25F * seconds * scene.flow());
    Approach(reach_, 0.25F + 0.3F * scene.dynamics.energy(), seconds, 1);
    const float level = 0.25F + reach_ * Wave(scene.bar.travel());
    const bool is_wide = !layout.is_upright() && layout.breadth() > 0.2F;
    const float swell = 0.16F * Min(1, 3 * layout.breadth());
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float height = scene.grid.is_string ? spot.radius : is_wide ? spot.across : spot.along;
      const float shore = is_wide ? spot.along : spot.across;
      const float depth = level + swell * Wave(shore + time) - height;
      const float ripple = 0.12F * Wave(4 * height + shore + 2 * time);
      const float foam = Bump(8 * depth);
      return scene.palette.At(Max(0.6F - 1.2F * Abs(depth), foam)) *
             (0.12F + (0.4F + ripple) * Clamp01(8 * depth + 0.5F) + 0.35F * foam);
    });
  }

 private:
  NoiseScroll time_;
  float reach_ = 0.25F;
};

}  // namespace tactus::fw
