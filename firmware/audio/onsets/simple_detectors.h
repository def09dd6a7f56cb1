#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/onsets/detection.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

enum class SimpleDetector : size_t { kAmplitude, kSpectral, kHighFrequency, kBass, kComplex, kNovelty };
inline constexpr size_t kSimpleDetectorCount = 6;

// The older onset detectors. Each reduces a frame to one number, and fires when that jumps past a multiple of its mean.
class SimpleDetectors {
 public:
  Detection Detect(SimpleDetector detector, const OnsetClues& clues, float threshold);
  // Call after the last Detect of a frame.
  void Remember(const Channels& channels) { before_ = channels; }

 private:
  struct Recent {
    RunningMean mean;
    float value = 0;
  };

  float Measure(SimpleDetector detector, const OnsetClues& clues) const;
  float Growth(const Channels& now, size_t end_channel) const;
  float CosineDistance(const Channels& now, float loudness) const;

  Channels before_{};
  std::array<Recent, kSimpleDetectorCount> recent_;
};

}  // namespace tactus::fw
