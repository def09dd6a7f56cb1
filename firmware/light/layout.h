#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/settings/device_config.h"
#include "firmware/settings/pixel_map.h"

namespace tactus::fw {

// In cells, whose centres lie on whole numbers. Row 0 is the bottom.
struct Point {
  float x = 0;
  float y = 0;
};

// The cells that particles and trails move in. The columns close into a cylinder. A string is one column, closed into a
// ring, on which no way is up.
struct Grid {
  int columns = 1;
  int rows = 1;
  bool is_string = false;

  size_t cells() const { return static_cast<size_t>(columns) * rows; }
  size_t CellAt(int column, int row) const { return static_cast<size_t>(row) * columns + column; }
  float width() const { return static_cast<float>(columns); }
  float height() const { return static_cast<float>(rows); }
  // The length, in cells, that sizes and speeds are measured in.
  float reach() const { return is_string ? height() / 3 + 2 : height(); }
};

// Where an LED is, in terms that mean something on every shape. All run from 0 to 1.
struct Spot {
  float along;   // the longer way through the piece: up a tube, round a hat, from left to right on a wide panel
  float across;  // the other way; a half on a string
  float radius;  // from the middle outwards
  float turn;    // about the middle; on a long, thin piece it winds along it
};

// Where the LEDs are: the cell that each one shows, and its spot.
class Layout {
 public:
  // A map is used if it is the one that the config names. It is not kept.
  explicit Layout(const DeviceConfig& config, const PixelMap* map = nullptr);

  const Grid& grid() const { return grid_; }
  size_t leds() const { return leds_; }
  bool is_mapped() const { return is_mapped_; }
  // Whether `along` points up.
  bool is_upright() const { return is_upright_; }
  // The shorter side as a share of the longer; 0 for a string.
  float breadth() const { return breadth_; }
  // From one LED to the next, in units of `along`.
  float pitch() const { return pitch_; }

  // Without a map every cell has one LED. With one it may have none, or several.
  size_t LedOf(size_t cell) const { return first_led_[cell]; }
  template <typename Visit>
  void ForEachLedOf(size_t cell, const Visit& visit) const {
    for (size_t led = first_led_[cell]; led != kNoLed; led = next_led_[led]) visit(led);
  }

  // A map may leave LEDs out. They have no spot, and stay dark.
  bool HasSpot(size_t led) const { return spots_[led][0] != kNoLed; }
  Spot SpotOf(size_t led) const {
    const auto share = [&](size_t i) { return static_cast<float>(spots_[led][i]) * (1 / kSpotScale); };
    return {share(0), share(1), share(2), share(3)};
  }

 private:
  static constexpr uint16_t kNoLed = UINT16_MAX;
  static constexpr float kSpotScale = 32768;

  void LayString(bool scattered);
  void LayMatrix(const DeviceConfig& config);
  void LayMap(const PixelMap& map);
  void SetShape(float width, float height, float pitch);
  // `place` is the share of the width from the left, and of the height from the bottom.
  Spot SpotAt(Point place) const;
  void Add(size_t led, size_t cell, const Spot& spot);

  size_t leds_;
  Grid grid_;
  bool is_mapped_ = false;
  bool is_upright_ = false;
  float breadth_ = 0;
  float pitch_ = 1;
  std::array<uint16_t, kMostLeds> first_led_{};
  std::array<uint16_t, kMostLeds> next_led_{};
  std::array<std::array<uint16_t, 4>, kMostLeds> spots_{};
};

}  // namespace tactus::fw
