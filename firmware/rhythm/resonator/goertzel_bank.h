#pragma once

#include <array>
#include <cstddef>

#include "firmware/base/history.h"

namespace tactus::fw {

// The strength of each whole tempo from 60 to 180 BPM in the last six seconds of novelty. A few bins are measured in
// each frame, so the work is even.
class GoertzelBank {
 public:
  static constexpr size_t kBins = 121;
  static constexpr float kFirstBpm = 60;
  using Spectrum = std::array<float, kBins>;

  // Call once a frame. True when a pass over all the bins has just ended, about eight times a second.
  bool Update(float novelty);

  // Smoothed, and scaled so that the strongest bin is about 1.
  const Spectrum& spectrum() const { return smoothed_; }
  // Interpolated; 0 outside the bank.
  float At(float bpm) const;

 private:
  static constexpr size_t kWindowFrames = 384;
  static constexpr size_t kBinsPerFrame = 16;
  static constexpr size_t kPaddedBins = 128;

  void Measure();
  void Smooth();

  History<kWindowFrames> novelty_;
  std::array<float, kPaddedBins> magnitudes_{};
  Spectrum smoothed_{};
  size_t next_bin_ = 0;
};

}  // namespace tactus::fw
