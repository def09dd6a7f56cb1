#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Light gathers where a field of noise passes through zero, which makes folds. Each bar sends them on a little.
struct Aurora {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const float time = time_.Advance(seconds * (0.16F * scene.flow() + 0.9F * scene.bar.accent()));
    const float glow = 0.55F + 0.25F * scene.dynamics.energy();
    const float depth = 1.1F * scene.layout.breadth();
    scene.PaintSpots([&](const Spot& spot, size_t) {
      // A string's ends meet, so it goes out into the noise and comes back.
      const float x = scene.grid.is_string ? 1.3F * spot.radius : 1.7F * spot.along;
      const float y = scene.grid.is_string ? 0.6F * Wave(spot.along + 0.25F) : depth * spot.across;
      const float noise = SimplexNoise(x, y + time);
      const float fold = Bump(1.25F * noise);
      return scene.palette.At(0.45F + 0.75F * noise) * (0.14F + glow * fold);
    });
  }

 private:
  NoiseScroll time_;
};

}  // namespace tactus::fw
