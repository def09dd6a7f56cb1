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
// It takes one cell at a time, since a whole picture of floats would cost 12 bytes of RAM for each LED.
class Renderer {
 public:
  explicit Renderer(const DeviceConfig& config, const PixelMap* map = nullptr);

  const Layout& layout() const { return layout_; }
  // The byte of a channel at full, since Begin.
  float full() const { return brightness_ * dimming_; }

  // `dimming` scales the brightness and the current limit.
  void Begin(float gamma, float dimming);
  // Between Begin and Finish, an LED is painted at most once by one of these. The others are dark.
  void PaintCell(size_t cell, Color color) {
    layout_.ForEachLedOf(cell, [&](size_t led) { PaintLed(led, color); });
  }
  void PaintLed(size_t led, Color color);
  // The bytes stay valid until the next Begin.
  std::span<uint8_t> Finish();

 private:
  static constexpr size_t kGammaSteps = 64;

  uint32_t ByteOf(float level, float twice_full) const;

  Layout layout_;
  std::array<int, 3> offsets_;
  float brightness_;
  float byte_budget_;  // the sum of all bytes at which the strip draws its limit
  float gamma_ = 0;
  float dimming_ = 1;
  uint32_t byte_total_ = 0;
  std::array<float, kGammaSteps + 2> gamma_curve_{};
  std::array<uint8_t, 3 * kMostLeds> wire_{};
};

}  // namespace tactus::fw
