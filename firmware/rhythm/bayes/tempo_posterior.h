#pragma once

#include <cstddef>

#include "firmware/rhythm/tempo.h"

namespace tactus::fw {

// The belief in each tempo, carried from one estimate to the next.
class TempoPosterior {
 public:
  // Returns the most probable tempo in BPM.
  float Update(const Settings& settings, const TempoCurve& likelihood);

  // Peaks at 1.
  const TempoCurve& curve() const { return belief_; }

 private:
  void Drift(float lambda);
  void Move(size_t from_bin, size_t to_bin);

  TempoCurve belief_{};
};

}  // namespace tactus::fw
