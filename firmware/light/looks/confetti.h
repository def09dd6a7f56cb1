#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// Which LEDs a beat lights, and in what colours, follows from their numbers and the beat's, so nothing is stored.
struct Confetti {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    struct Handful {
      uint32_t seed;
      float share;
      float light;
    };
    const Bar& bar = scene.bar;
    const auto handful = [&](int beats_ago) {
      const float age = static_cast<float>(beats_ago) + bar.beat_phase();
      const bool is_first = bar.place() == beats_ago && bar.sure();
      const float share = (is_first ? 0.55F : 0.16F) * (0.6F + 0.4F * scene.groove.lock());
      const float light = (1 - age / 2) * Lerp(Ramp(age, 0, 0.6F), 1, scene.groove.lock());
      return Handful{(bar.beats() - beats_ago) << 11, share, light};
    };
    const Handful newer = handful(0);
    const Handful older = handful(1);
    const Color ground = scene.palette.At(0) * 0.13F;
    scene.PaintSpots([&](const Spot&, size_t led) {
      for (const Handful* thrown : {&newer, &older}) {
        const float draw = Scatter(thrown->seed + led);
        if (draw < thrown->share) return Blend(ground, scene.palette.Around(draw * 64), thrown->light);
      }
      return ground;
    });
  }
};

}  // namespace tactus::fw
