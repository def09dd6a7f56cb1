#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/audio/microphone.h"
#include "firmware/audio/spectrum.h"
#include "firmware/base/smoothing.h"
#include "firmware/rhythm/neural/pitch_features.h"

namespace tactus::fw::neural {

// What the network sees of each frame. All of it is ratios, so it does not depend on how loud the music is.
// Training calls this same code, and a change to it is a new kFeaturesVersion.
class Features {
 public:
  static constexpr size_t kCount = 72;
  static constexpr size_t kBands = 60;
  static constexpr size_t kGroups = 20;  // of three bands. The first features are their flux, and the next their level

  // In steps of 1 / kFeatureStepsPerUnit.
  using Values = std::array<int16_t, kCount>;

  void Update(const Microphone& microphone, const Spectrum& spectrum, Values& out);

  const PitchFeatures::Notes& notes() const { return pitch_.notes(); }

 private:
  using Units = std::array<float, kCount - PitchFeatures::kCount>;

  void DescribeBands(std::span<const float, Spectrum::kBins> magnitudes, Units& out);

  RunningMean loudness_;
  float reference_ = 0;
  std::array<std::array<float, kBands>, 2> earlier_levels_{};
  std::array<float, kGroups> usual_levels_{};
  float usual_rate_ = 1;
  PitchFeatures pitch_;
};

}  // namespace tactus::fw::neural
