#include "firmware/light/renderer.h"

#include <algorithm>
#include <bit>

namespace tactus::fw {

Renderer::Renderer(const DeviceConfig& config, const PixelMap* map)
    : layout_(config, map),
      offsets_(config.channel_offsets()),
      brightness_(config.brightness),
      byte_budget_(static_cast<float>(config.max_milliamps - kIdleLedMilliamps * config.led_count()) *
                   (255.0F / kChannelMilliamps)) {}

void Renderer::Begin(float gamma, float dimming) {
  if (gamma != gamma_) {
    gamma_ = gamma;
    gamma_curve_ = Tabulate<kGammaSteps + 2>([&](float step) { return Pow(step / kGammaSteps, gamma); });
  }
  dimming_ = dimming;
  byte_total_ = 0;
  if (layout_.is_mapped()) std::fill_n(wire_.begin(), 3 * layout_.leds(), 0);
}

// Clipped by its bits, which are in the order of the floats: the chip compares integers faster.
inline uint32_t Renderer::ByteOf(float level, float twice_full) const {
  constexpr uint32_t kInfinityBits = 0x7F800000;  // above it lie NaN and the negative numbers
  const auto raw = std::bit_cast<uint32_t>(level);
  const uint32_t bits = raw > kInfinityBits ? 0 : std::min(raw, std::bit_cast<uint32_t>(1.0F));
  const float scaled = std::bit_cast<float>(bits) * kGammaSteps;
  const auto step = static_cast<uint32_t>(scaled);
  const float light = Lerp(gamma_curve_[step], gamma_curve_[step + 1], scaled - static_cast<float>(step));
  return static_cast<uint32_t>(twice_full * light + 1) / 2;
}

void Renderer::PaintLed(size_t led, Color color) {
  const float twice_full = 2 * full();
  const uint32_t red = ByteOf(color.red, twice_full);
  const uint32_t green = ByteOf(color.green, twice_full);
  const uint32_t blue = ByteOf(color.blue, twice_full);
  byte_total_ += red + green + blue;
  uint8_t* const bytes = &wire_[3 * led];
  bytes[offsets_[0]] = static_cast<uint8_t>(red);
  bytes[offsets_[1]] = static_cast<uint8_t>(green);
  bytes[offsets_[2]] = static_cast<uint8_t>(blue);
}

std::span<uint8_t> Renderer::Finish() {
  const std::span<uint8_t> wire(wire_.data(), 3 * layout_.leds());
  const auto budget = static_cast<uint32_t>(byte_budget_ * dimming_);
  if (const uint32_t total = byte_total_; total > budget) {
    for (uint8_t& byte : wire) byte = static_cast<uint8_t>(byte * budget / total);
  }
  return wire;
}

}  // namespace tactus::fw
