#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/audio/microphone.h"
#include "firmware/audio/spectrum.h"
#include "firmware/base/fft.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw::neural {

// What the network sees of each frame. All of it is ratios, so it does not depend on how loud the music is.
// Training calls this same code, and any change to it needs new weights.
class Features {
 public:
  static constexpr size_t kCount = 64;
  static constexpr float kStepsPerUnit = 32;
  static constexpr size_t kBands = 60;
  static constexpr size_t kPitchWindow = 256;  // samples at a quarter of the rate: 64 ms
  static constexpr size_t kPitchBins = 96;     // 62 to 1550 Hz

  // In steps of 1 / kStepsPerUnit, within the range of an int8_t.
  using Values = std::array<int16_t, kCount>;

  void Update(const Microphone& microphone, const Spectrum& spectrum, Values& out);

 private:
  static constexpr size_t kGroups = 20;
  using Units = std::array<float, kCount>;

  void DescribeBands(std::span<const float, Spectrum::kBins> magnitudes, Units& out);
  void Decimate(const Microphone& microphone);
  void DescribePitch(Units& out);
  void DescribeHarmony(const std::array<float, kPitchBins>& pitches, Units& out);

  RunningMean loudness_;
  float reference_ = 0;
  std::array<std::array<float, kBands>, 2> earlier_levels_{};
  std::array<float, kGroups> usual_levels_{};
  float usual_rate_ = 1;

  std::array<float, kPitchWindow> decimated_{};
  std::array<float, kPitchBins> recent_pitches_{};
  std::array<float, kPitchBins> held_pitches_{};
  std::array<float, 12> recent_chroma_{};
  std::array<std::array<float, 12>, 2> earlier_chroma_{};
};

}  // namespace tactus::fw::neural
