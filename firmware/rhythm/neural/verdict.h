#pragma once

#include <array>
#include <cstddef>

namespace tactus::fw::neural {

inline constexpr size_t kHarmonics = 6;
inline constexpr size_t kTempoKnots = 10;

// Log odds over the phase at the end of the frame, as a Fourier series, and over tempo, as straight lines between
// knots.
struct Opinion {
  std::array<float, kHarmonics> cosines;
  std::array<float, kHarmonics> sines;
  std::array<float, kTempoKnots> tempos;
};

// What the network's slow part says after every second frame. Training fixes the order.
struct Verdict {
  Opinion belief;    // from all that the network remembers
  Opinion evidence;  // what the decoder should add to its own belief
  // Log odds that there is a beat to follow, that there is music at all, and that the latest beat began a bar.
  float rhythmic;
  float musical;
  float after_downbeat;
  float padding;
};

}  // namespace tactus::fw::neural
