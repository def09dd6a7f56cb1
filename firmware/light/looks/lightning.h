#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Storm clouds that glow with the music. A hit is a branching bolt, which reaches the ground when it is a strong one.
class Lightning {
 public:
  void Draw(Scene& scene, const Settings& settings, float seconds);

 private:
  void PaintSky(Scene& scene, float brightness, float seconds);

  NoiseScroll drift_;
};

}  // namespace tactus::fw
