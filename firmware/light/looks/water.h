#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Shimmering deep water. Rain falls into it and splashes, and each beat sends a ring of light across it.
class Water {
 public:
  void Draw(Scene& scene, const Settings& settings, float seconds);

 private:
  void Emit(Scene& scene, const Settings& settings, float seconds);
  void PaintDepths(Scene& scene, float seconds);

  Emitter rain_;
  NoiseScroll current_;
};

}  // namespace tactus::fw
