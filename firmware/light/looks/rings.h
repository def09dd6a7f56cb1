#pragma once

#include <array>

#include "firmware/light/scene.h"

namespace tactus::fw {

// Each beat's ring reaches the edge in two beats. That of the first beat is broad and light.
struct Rings {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    struct Ring {
      float radius;
      float per_width;
      Color color;
    };
    const Bar& bar = scene.bar;
    std::array<Ring, 2> rings{};
    for (int older = 0; older < 2; ++older) {
      const float age = (static_cast<float>(older) + bar.beat_phase()) / 2;
      const int place = (bar.place() + bar.beats_per_bar() - older) % bar.beats_per_bar();
      const bool is_first = place == 0 && bar.sure();
      const float width = 2 * scene.layout.pitch() + (is_first ? 0.34F : 0.11F);
      const float light = Sqrt(1 - age) * Lerp(Ramp(age, 0, 0.25F), 1, scene.groove.lock());
      rings[older] = {age * (1.6F - 0.5F * age), 1 / width,
                      scene.palette.At(is_first ? 1 : 0.22F * static_cast<float>(place)) * light};
    }
    const Color ground = scene.palette.At(0) * (0.16F + 0.15F * bar.kick());
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const auto light_of = [&](const Ring& ring) {
        return ring.color * Bump((spot.radius - ring.radius) * ring.per_width);
      };
      return ground + light_of(rings[0]) + light_of(rings[1]);
    });
  }
};

}  // namespace tactus::fw
