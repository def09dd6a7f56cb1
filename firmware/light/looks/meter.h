#pragma once

#include "firmware/light/scene.h"

namespace tactus::fw {

// A bar of the level, a falling mark at its peak, a white tip on each onset, and a blue bead that bounces with the
// phase and lands on the beat. On a string the bar grows both ways from the middle.
class Meter {
 public:
  void Draw(Scene& scene, const Settings& settings, float seconds);

 private:
  Color ColorAt(const Gradient& colors, float height, float cell_height) const;

  float level_ = 0;
  float peak_ = 0;
  float peak_age_seconds_ = 0;
  float onset_ = 0;
};

}  // namespace tactus::fw
