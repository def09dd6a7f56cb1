#pragma once

#include <array>

#include "firmware/light/scene.h"

namespace tactus::fw {

// The longer a ball is in the air, the higher it flies. All three land together on the first beat.
struct Bounce {
  void Draw(Scene& scene, const Settings& /*settings*/, float /*seconds*/) {
    struct Ball {
      float height;
      float lane;
      Color color;
    };
    const Bar& bar = scene.bar;
    const Layout& layout = scene.layout;
    const auto beats = static_cast<float>(bar.beats_per_bar());
    const auto ball = [&](float bounces, float top, float lane) {
      const float flight = Cycle(bounces * bar.travel());
      return Ball{4 * top * flight * (1 - flight), lane, scene.palette.At(1.1F - top)};
    };
    const std::array balls = {ball(beats, 0.3F, 0.5F), ball(beats == 4 ? 2 : 1, 0.62F, 0.2F), ball(1, 0.95F, 0.8F)};
    const bool has_lanes = layout.breadth() > 0.34F;
    const bool is_wide = has_lanes && !layout.is_upright();
    const float per_height = 1 / (has_lanes ? 0.2F : 0.04F + 2 * layout.pitch());
    const float per_width = !has_lanes ? 0 : per_height * (is_wide ? 1 / layout.breadth() : layout.breadth());
    const Color ground = scene.palette.At(0) * (0.15F + 0.65F * bar.accent());
    const Color floor = scene.palette.At(0.7F) * bar.kick();
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float height = scene.grid.is_string ? spot.radius : is_wide ? spot.across : spot.along;
      const float lane = is_wide ? spot.along : spot.across;
      Color color = ground + floor * Max(0, 1 - 3 * height);
      for (const Ball& each : balls) {
        const float away = Square((height - each.height) * per_height) + Square((lane - each.lane) * per_width);
        if (away < 1) color = Blend(color, each.color, 1 - away * away);
      }
      return color;
    });
  }
};

}  // namespace tactus::fw
