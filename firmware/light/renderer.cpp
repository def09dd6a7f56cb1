#include "firmware/light/renderer.h"

namespace tactus::fw {

Renderer::Renderer(const DeviceConfig& config)
    : layout_(config),
      offsets_(config.channel_offsets()),
      brightness_(config.brightness),
      byte_budget_(static_cast<float>(config.max_milliamps - kIdleLedMilliamps * config.led_count()) *
                   (255.0F / kChannelMilliamps)) {}

std::span<const uint8_t> Renderer::Render(std::span<const Color> picture, float gamma, float dimming) {
  if (gamma != gamma_) {
    gamma_ = gamma;
    gamma_curve_ = Tabulate<kGammaSteps + 2>([&](float step) { return Pow(step / kGammaSteps, gamma); });
  }
  const float scale = brightness_ * dimming;
  const std::span<uint8_t> wire(wire_.data(), 3 * grid().cells());
  uint32_t total = 0;
  for (size_t led = 0; 3 * led < wire.size(); ++led) {
    const Color color = picture[layout_.CellOf(led)];
    const std::array<float, 3> levels = {color.red, color.green, color.blue};
    for (size_t channel = 0; channel < levels.size(); ++channel) {
      const auto byte = static_cast<uint8_t>(static_cast<uint32_t>(2 * scale * Linearize(levels[channel]) + 1) / 2);
      wire[3 * led + offsets_[channel]] = byte;
      total += byte;
    }
  }
  const auto budget = static_cast<uint32_t>(byte_budget_ * dimming);
  if (total > budget) {
    for (uint8_t& byte : wire) byte = static_cast<uint8_t>(byte * budget / total);
  }
  return wire;
}

float Renderer::Linearize(float level) const {
  const float scaled = Clamp01(level) * kGammaSteps;
  const auto step = static_cast<size_t>(scaled);
  return Lerp(gamma_curve_[step], gamma_curve_[step + 1], scaled - static_cast<float>(step));
}

}  // namespace tactus::fw
