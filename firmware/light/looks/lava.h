#pragma once

#include <array>

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Metaballs (Blinn, 1982): each blob has a field, and the light is where their sum is strong. They swell with the bar.
struct Lava {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const float time = time_.Advance(seconds * scene.flow());
    Approach(swell_, scene.bar.accent(), seconds, 0.3F);
    const float breadth = scene.layout.breadth();
    // Whole numbers of turns in the scroll's period, so that its wrap is not seen.
    constexpr std::array<Point, 4> kTurns = {{{29, 43}, {47, 31}, {37, 59}, {67, 23}}};
    std::array<Point, kTurns.size()> blobs;
    for (size_t i = 0; i < blobs.size(); ++i) {
      const float start = 0.29F * static_cast<float>(i);
      blobs[i] = {Wave(start + time * kTurns[i].x / kNoisePeriod),
                  breadth * Wave(2 * start + time * kTurns[i].y / kNoisePeriod)};
    }
    const float size = Square((0.06F + 0.11F * Sqrt(breadth)) * (1 + 0.3F * scene.dynamics.energy() + 0.6F * swell_));
    scene.PaintSpots([&](const Spot& spot, size_t) {
      float field = 0;
      for (const Point& blob : blobs) {
        field += size / (size + Square(spot.along - blob.x) + Square(breadth * spot.across - blob.y));
      }
      return scene.palette.At(0.8F * field - 0.5F) * (0.17F + 0.63F * SmoothRamp(field, 0.45F, 0.95F));
    });
  }

 private:
  NoiseScroll time_;
  float swell_ = 0;
};

}  // namespace tactus::fw
