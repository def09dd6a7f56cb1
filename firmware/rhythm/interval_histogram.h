#pragma once

#include <array>
#include <cstddef>

#include "firmware/rhythm/tempo.h"

namespace tactus::fw {

// How often, of late, two detected onsets lay one period of each tempo apart, weighted by their strengths.
class IntervalHistogram {
 public:
  // `transient` is 0 in frames with no onset. Call once a frame.
  void Update(float transient);

  const TempoCurve& counts() const { return counts_; }

 private:
  struct Onset {
    float age_frames = 0;
    float strength = 0;
  };

  void Count(float interval_frames, float weight);

  std::array<Onset, 12> onsets_;
  size_t next_ = 0;
  TempoCurve counts_{};
};

}  // namespace tactus::fw
