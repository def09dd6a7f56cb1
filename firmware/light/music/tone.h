#pragma once

#include <array>
#include <cstddef>

#include "firmware/rhythm/music_state.h"

namespace tactus::fw {

// The spectrum in twelve bands from 30 Hz to 8 kHz, for the eye.
class Tone {
 public:
  static constexpr size_t kBands = 12;
  using Bands = std::array<float, kBands>;

  void Update(const MusicState& music, float seconds);

  // The sum of the magnitudes in each band, in this frame.
  const Bands& sizes() const { return sizes_; }
  // From 0 to 1, each against its own recent peak, so that all bands move whatever the speaker. They fall slowly.
  const Bands& levels() const { return levels_; }
  // The same between bands: 0 is the lowest, and 1 the highest.
  float LevelAt(float position) const {
    const float scaled = position * (kBands - 1.001F);
    const auto band = static_cast<size_t>(scaled);
    return levels_[band] + (scaled - static_cast<float>(band)) * (levels_[band + 1] - levels_[band]);
  }

 private:
  Bands sizes_{};
  Bands peaks_{};
  Bands levels_{};
};

}  // namespace tactus::fw
