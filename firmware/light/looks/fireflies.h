#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Each LED has a slow cycle of its own, and shines in some of its turns. More wake as the music grows.
struct Fireflies {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const float time = time_.Advance(seconds * (0.3F * scene.flow() + 0.5F * scene.bar.accent()));
    Approach(awake_, 0.3F + 0.25F * scene.dynamics.energy(), seconds, 2);
    const Color dusk = scene.palette.At(0) * 0.14F;
    scene.PaintSpots([&](const Spot&, size_t led) {
      const float turns = time + Scatter(led);
      const uint32_t turn = static_cast<uint32_t>(turns) % static_cast<uint32_t>(kNoisePeriod);
      const float draw = Scatter((turn + 1) << 11 | led);
      if (draw > awake_) return dusk;
      const float light = Wave(turns + 0.5F) * Min(1, 12 * (awake_ - draw));
      return Blend(dusk, scene.palette.Around(draw * 32), 0.95F * light);
    });
  }

 private:
  NoiseScroll time_;
  float awake_ = 0.3F;
};

}  // namespace tactus::fw
