#pragma once

#include <array>
#include <cstddef>

#include "firmware/light/scene.h"

namespace tactus::fw {

// The tracker's evidence for each tempo along the grid's longer side, slow and red to fast and violet. The strongest
// tempi pulse with the beat.
class TempoDisplay {
 public:
  void Draw(Scene& scene, const Settings& settings, float seconds);

 private:
  static constexpr size_t kBands = 48;

  void FollowSpectrum(const Scene& scene, float seconds);
  // The strongest evidence in a stretch of the spectrum, which runs from 0 to 1.
  float EvidenceAround(float centre, float width) const;

  std::array<float, kBands> bands_{};
};

}  // namespace tactus::fw
