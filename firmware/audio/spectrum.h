#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "firmware/audio/bands.h"
#include "firmware/audio/microphone.h"
#include "firmware/base/fft.h"

namespace tactus::fw {

// The latest 512 samples through a Hann window. No setting but `preamp` changes it.
class Spectrum {
 public:
  static constexpr size_t kSize = 512;
  static constexpr size_t kBins = kSize / 2;
  static constexpr float kBinHz = static_cast<float>(kSampleRateHz) / kSize;
  using Fft = RealFft<kSize>;

  void Update(const Microphone& microphone);

  // A full-scale sine at unity gain gives 1.
  std::span<const float, kBins> magnitudes() const { return magnitudes_; }
  // Sums of those.
  const Channels& channels() const { return channels_; }
  // Holds this frame's complex spectrum, until the bass analysis borrows it.
  Fft& fft() { return fft_; }

 private:
  template <size_t Width>
  void PoolOctave();

  Fft fft_;
  alignas(16) std::array<float, kBins> magnitudes_{};
  alignas(16) Channels channels_{};
};

}  // namespace tactus::fw
