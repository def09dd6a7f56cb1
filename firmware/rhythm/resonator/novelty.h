#pragma once

#include "firmware/base/smoothing.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// The signal that the resonators ring to: strong onsets, weak onsets and rises in loudness, each on its own scale.
class Novelty {
 public:
  // Call once a frame.
  float Next(const TrackerInput& input) {
    constexpr float kClipSigmas = 4;
    constexpr float kMemoryS = 2;
    const float strength = input.onsets.strength()[0];
    const float deviation = strength - mean_.Add(strength, kMemoryS);
    const float z_score = Clamp(deviation / Sqrt(variance_.Add(Square(deviation), kMemoryS) + 1e-6F), 0, kClipSigmas);

    // Squaring leaves only the accents, which alone would suggest half the tempo; the weak stream counts all alike.
    const float strong = strong_scale_.Apply(Square(z_score));
    const float weak = Min(z_score, 1);
    const float loudness = input.front_end.microphone().rms() / input.front_end.loudness();
    const float rise = vu_scale_.Apply(Max(loudness - last_loudness_, 0));
    last_loudness_ = loudness;

    const float mixed =
        Lerp(Lerp(strong, weak, input.settings.Number("resweak")), rise, input.settings.Number("resvu"));
    return mixed - mixed_mean_.Add(mixed, kMemoryS);
  }

 private:
  // Brings the recent peaks of a signal to about 1.
  class DynamicScale {
   public:
    float Apply(float value) {
      Follow(peak_, 0, 6);
      peak_ = Max(peak_, value);
      return value / Max(peak_, 0.02F);
    }

   private:
    float peak_ = 0;
  };

  RunningMean mean_;
  RunningMean variance_;
  RunningMean mixed_mean_;
  DynamicScale strong_scale_;
  DynamicScale vu_scale_;
  float last_loudness_ = 0;
};

}  // namespace tactus::fw
