#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// Each beat pushes the front on by one part of the bar. The next bar floods back from the other end.
struct Wipe {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    const Bar& bar = scene.bar;
    const float pushed = Lerp(bar.beat_phase(), 1 - Square(Square(1 - bar.beat_phase())), scene.groove.lock());
    const float front = (static_cast<float>(bar.place()) + pushed) / static_cast<float>(bar.beats_per_bar());
    const bool backwards = bar.bars() % 2 == 1;
    const float glow = 0.6F + 0.12F * bar.kick() + 0.3F * bar.accent();
    const Color fresh = scene.palette.At(backwards ? 0.65F : 0.05F) * glow;
    const Color stale = scene.palette.At(backwards ? 0.05F : 0.65F) * (glow * Lerp(1, 0.3F, Sqrt(front)));
    const Color crest = scene.palette.At(1) * (0.35F * Ramp(front, 1, 0.9F));
    const float per_edge = 1 / (0.02F + 1.2F * scene.layout.pitch());
    const float slant = 0.4F * scene.layout.breadth();
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float along = Lerp(spot.along, spot.across, slant);
      const float ahead = ((backwards ? 1 - along : along) - front) * per_edge;
      return Blend(fresh, stale, Clamp01(ahead + 0.5F)) + crest * Bump(ahead);
    });
  }
};

}  // namespace tactus::fw
