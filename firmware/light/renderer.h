#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/light/color.h"
#include "firmware/light/layout.h"

namespace tactus::fw {

// What a WS2812 draws: for each channel at full, and for its controller even when dark.
inline constexpr uint32_t kChannelMilliamps = 20;
inline constexpr uint32_t kIdleLedMilliamps = 1;

// Turns a picture into the bytes on the wire: gamma, brightness, the order of LEDs and colours, and the current limit.
class Renderer {
 public:
  explicit Renderer(const DeviceConfig& config);

  const Grid& grid() const { return layout_.grid(); }
  // `dimming` scales the brightness and the current limit. The bytes stay valid until the next call.
  std::span<const uint8_t> Render(std::span<const Color> picture, float gamma, float dimming);

 private:
  static constexpr size_t kGammaSteps = 64;

  float Linearize(float level) const;

  Layout layout_;
  std::array<int, 3> offsets_;
  float brightness_;
  float byte_budget_;  // the sum of all bytes at which the strip draws its limit
  float gamma_ = 0;
  std::array<float, kGammaSteps + 2> gamma_curve_{};
  std::array<uint8_t, 3 * kMostLeds> wire_{};
};

}  // namespace tactus::fw
