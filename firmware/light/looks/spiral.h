#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// A pinwheel on a broad piece, a barber's pole on a tube, and a chase on a string.
struct Spiral {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const Bar& bar = scene.bar;
    push_ = Cycle(push_ + 0.6F * seconds * bar.kick() / bar.beat_seconds());
    const float spin = Cycle(2 * bar.travel() + push_);
    const bool is_thin = scene.layout.breadth() < 0.34F;
    const float arms = is_thin && scene.layout.pitch() < 0.03F ? 5 : is_thin ? 2 : 3;
    const float curl = is_thin ? 0 : 1.1F;
    const float wind = is_thin && !scene.grid.is_string ? 1 - arms * scene.layout.breadth() : 0;
    const float glow = 0.72F + 0.35F * bar.kick();
    const float ground = 0.08F + 0.3F * bar.accent();
    const float tint = bar.travel() / 8;
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float arm = Wave(arms * spot.turn + curl * spot.radius + wind * spot.across + 2 - spin);
      return scene.palette.Around(spot.turn + tint) * (ground + glow * arm * arm);
    });
  }

 private:
  float push_ = 0;
};

}  // namespace tactus::fw
