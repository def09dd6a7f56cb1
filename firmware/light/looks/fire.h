#pragma once

#include "firmware/light/noise.h"
#include "firmware/light/scene.h"

namespace tactus::fw {

// Flames that leap with the music and throw fast sparks, slow embers and, on a beat, a burst. A string shows the bed
// of coals from above.
class Fire {
 public:
  void Draw(Scene& scene, const Settings& settings, float seconds);

 private:
  void Emit(Scene& scene, const Settings& settings, float seconds);
  void PaintFlames(Scene& scene, float wind, float gust, float seconds);
  void PaintCoals(Scene& scene, float seconds);

  float size_ = 0;  // the share of the height that the flames reach
  Emitter sparks_;
  Emitter embers_;
  NoiseScroll wind_;
  NoiseScroll tongues_;
  NoiseScroll flicker_;
};

}  // namespace tactus::fw
