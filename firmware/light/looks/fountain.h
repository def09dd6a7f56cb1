#pragma once

#include <array>

#include "firmware/light/scene.h"

namespace tactus::fw {

// What was heard is born at the bottom of a tall piece, or in the middle of another, and reaches the end in a bar.
// Loud is bright, and the bass has the palette's deep end.
struct Fountain {
  void Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
    const Bar& bar = scene.bar;
    const Tone::Bands& levels = scene.tone.levels();
    const float bass = Max(levels[0], levels[1]);
    const float treble = (levels[7] + levels[9] + levels[11]) / 3;
    const Drop now = {Max(0.5F * Square(Max(bass, treble)), Min(1, 1.6F * bar.kick())),
                      Max(Ramp(treble - bass, -0.5F, 0.5F), bar.accent())};
    for (moved_ += kDrops * seconds / (4 * bar.beat_seconds()); moved_ >= 1; moved_ -= 1) {
      newest_ = (newest_ + kDrops - 1) % kDrops;
      drops_[newest_] = now;
    }
    if (now.light > drops_[newest_].light) drops_[newest_] = now;
    const bool rises = scene.layout.is_upright() && scene.layout.breadth() < 0.6F;
    const float ground = 0.1F + 0.4F * bar.accent();
    const float glow = 0.95F + 0.2F * bar.kick();
    scene.PaintSpots([&](const Spot& spot, size_t) {
      const float distance = rises ? spot.along : spot.radius;
      const float age = distance * (kDrops - 3) + 1 - moved_;
      const size_t index = newest_ + static_cast<size_t>(age);
      const Drop& nearer = drops_[index % kDrops];
      const float light = Lerp(nearer.light, drops_[(index + 1) % kDrops].light, Cycle(age));
      return scene.palette.At(nearer.tint) * (ground + glow * light * (1 - 0.4F * distance));
    });
  }

 private:
  struct Drop {
    float light = 0;
    float tint = 0;
  };
  static constexpr size_t kDrops = 64;

  std::array<Drop, kDrops> drops_{};
  size_t newest_ = 0;
  float moved_ = 0;  // since the newest was born, in drops
};

}  // namespace tactus::fw
