#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// It sets out on the first beat and arrives with the next. Its tail lengthens with the music's energy.
struct Comet {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    const float head = Cycle(scene.bar.travel());
    const float nose = 1.5F * scene.layout.pitch();
    const float per_tail = 1 / (nose + 0.25F + 0.3F * scene.dynamics.energy());
    const float glow = 1 + 0.4F * scene.bar.kick();
    const float sky = 0.16F + 0.5F * scene.bar.accent();
    const float sweep = 0.9F * scene.layout.breadth();
    scene.PaintSpots([&](const Spot& spot, size_t led) {
      // The edges lag, which gives it a point.
      const float behind = Cycle(head + nose + 2 - spot.along - sweep * Square(spot.across - 0.5F));
      const float tail = Max(0, 1 - behind * per_tail) * Min(1, behind / nose);
      const float grain = 1 - 0.6F * (1 - tail) * Scatter(led);
      return scene.palette.At(tail * tail) * Max(sky, glow * tail * grain);
    });
  }
};

}  // namespace tactus::fw
