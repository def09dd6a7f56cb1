#include "harness/preview/device_painter.h"

#include <algorithm>
#include <cmath>

namespace tactus {
namespace {

constexpr int kGlowPitches = 2;
constexpr int kLargestPitch = 40;

int EvenPixels(double pixels) { return (static_cast<int>(std::lround(pixels)) + 2) / 2 * 2; }

// A bright core, the diffuser's spread around it, and a faint halo.
double GlowAt(double pitches) {
  const auto bell = [&](double width) { return std::exp(-0.5 * pitches * pitches / (width * width)); };
  const double core = std::exp(-std::pow(pitches / 0.33, 4));
  return 0.75 * core + 0.22 * bell(0.5) + 0.04 * std::max(0.0, 1 - pitches / kGlowPitches) * bell(1.2);
}

}  // namespace

DevicePainter::DevicePainter(const LightShow& show, int most_width, int most_height) : show_(show) {
  const double across = FarthestPlace(show.places).x + 2 * kGlowPitches;
  const double down = FarthestPlace(show.places).y + 2 * kGlowPitches;
  pitch_ = std::clamp(static_cast<int>(std::min(most_width / across, most_height / down)), 1, kLargestPitch);
  radius_ = kGlowPitches * pitch_;
  width_ = EvenPixels(across * pitch_);
  height_ = EvenPixels(down * pitch_);
  for (int y = -radius_; y <= radius_; ++y) {
    for (int x = -radius_; x <= radius_; ++x) glow_.push_back(static_cast<float>(GlowAt(std::hypot(x, y) / pitch_)));
  }
}

Picture DevicePainter::Paint(double time_s) const {
  const std::span<const LedBytes> leds = show_.At(time_s);
  std::vector<Light> light(static_cast<size_t>(width_) * height_);
  for (size_t led = 0; led < leds.size(); ++led) {
    if (show_.places[led]) AddGlow(light, *show_.places[led], leds[led]);
  }
  Picture picture(width_, height_);
  const Light* next = light.data();
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x, ++next) {
      picture.at(x, y) = {ToSrgb((*next)[0]), ToSrgb((*next)[1]), ToSrgb((*next)[2])};
    }
  }
  return picture;
}

void DevicePainter::AddGlow(std::span<Light> light, const LedPlace& place, const LedBytes& led) const {
  // A dark LED is just visible, so that the device keeps its shape.
  constexpr float kUnlit = 0.004F;
  const auto level = [&](size_t channel) {
    return kUnlit + static_cast<float>(led[channel]) / std::max(show_.brightness, 1);
  };
  const Light color = {level(0), level(1), level(2), kUnlit};
  const int side = 2 * radius_ + 1;
  const size_t corner = std::lround(place.y * pitch_) * width_ + std::lround(place.x * pitch_);
  const float* glow = glow_.data();
  for (int y = 0; y < side; ++y) {
    Light* pixel = &light[corner + static_cast<size_t>(y) * width_];
    for (int x = 0; x < side; ++x, ++glow, ++pixel) {
      const float share = *glow;
      for (size_t channel = 0; channel < color.size(); ++channel) (*pixel)[channel] += color[channel] * share;
    }
  }
}

}  // namespace tactus
