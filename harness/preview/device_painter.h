#pragma once

#include <array>
#include <span>
#include <vector>

#include "harness/preview/light_show.h"
#include "harness/preview/picture.h"

namespace tactus {

// Draws a device as it looks in the dark behind a light diffuser, to eyes that have adapted to its brightness.
class DevicePainter {
 public:
  // The picture is about as large as fits in the bounds; both of its sides are even. `show` must outlive the painter.
  DevicePainter(const LightShow& show, int most_width, int most_height);

  int width() const { return width_; }
  int height() const { return height_; }
  Picture Paint(double time_s) const;

 private:
  // Red, green, blue and a spare, which lets the compiler add them as one vector.
  using Light = std::array<float, 4>;

  void AddGlow(std::span<Light> light, const LedPlace& place, const LedBytes& led) const;

  const LightShow& show_;
  int pitch_;  // pixels from one LED to the next
  int radius_;
  int width_;
  int height_;
  std::vector<float> glow_;  // of one LED, in a square of 2 * radius_ + 1
};

}  // namespace tactus
