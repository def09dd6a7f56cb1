#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "firmware/base/crc.h"
#include "firmware/base/hex.h"
#include "firmware/settings/device_config.h"

namespace tactus::fw {

// From the top left. Both axes have one scale, on which the longer side of the piece reaches kFar.
struct MapPoint {
  static constexpr uint8_t kFar = 254;
  static constexpr uint8_t kNowhere = 255;  // an LED that is on the wire but not in the picture

  uint8_t x = kNowhere;
  uint8_t y = kNowhere;

  bool placed() const { return x != kNowhere && y != kNowhere; }
  bool operator==(const MapPoint&) const = default;
};

// Where each LED is, in the order of the wire. A device config names its map by id.
struct PixelMap {
  std::array<MapPoint, kMostLeds> points{};
  size_t leds = 0;

  // From four hexadecimal digits an LED: x, then y. False for other text, or when there is no more room.
  bool Append(std::string_view text) {
    while (!text.empty()) {
      const std::optional<uint32_t> point = TakeHex(text, 4);
      if (!point || leds == points.size()) return false;
      points[leds++] = {static_cast<uint8_t>(*point >> 8), static_cast<uint8_t>(*point)};
    }
    return true;
  }

  // Two points to a word, as flash holds them.
  size_t words() const { return (leds + 1) / 2; }
  uint32_t Word(size_t index) const {
    const auto half = [&](size_t led) { return led < leds ? uint32_t{points[led].y} << 8 | points[led].x : 0; };
    return half(2 * index + 1) << 16 | half(2 * index);
  }
  void SetWord(size_t index, uint32_t word) {
    points[2 * index] = {static_cast<uint8_t>(word), static_cast<uint8_t>(word >> 8)};
    points[2 * index + 1] = {static_cast<uint8_t>(word >> 16), static_cast<uint8_t>(word >> 24)};
  }

  uint32_t id() const {
    return CrcOfWords(words(), [&](size_t index) { return Word(index); });
  }
  bool IsNamedBy(const DeviceConfig& config) const {
    return config.map_id && leds == config.led_count() && id() == *config.map_id;
  }
};

}  // namespace tactus::fw
