#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "firmware/base/fixed_text.h"
#include "firmware/base/json_writer.h"
#include "firmware/settings/palette_stops.h"

namespace tactus::fw {

inline constexpr size_t kMostLeds = 1024;
// The NeoPixel codes of RGB, RBG, GRB, GBR, BRG and BGR, at 800 kHz.
inline constexpr std::array<uint16_t, 6> kThreeColourLedTypes = {6, 9, 82, 161, 88, 164};

// The numbers are those of `layoutType` and `orientation`.
enum class LayoutType : uint8_t { kMatrix = 0, kString = 1, kScattered = 2 };
enum class Wiring : uint8_t { kRows = 0, kZigzagColumns = 1, kFourPanels = 2, kZigzagRows = 3, kColumns = 4 };

// Pins are Arduino numbers (D0 to D10). With a second pin, that one has the second half of the LEDs.
struct LedStrands {
  uint16_t leds = 0;
  uint8_t pin = 0;
  std::optional<uint8_t> second_pin = {};
};

// What a device is built from, as opposed to how it behaves.
struct DeviceConfig {
  FixedText<15> id{"unknown"};
  FixedText<31> name{"Unnamed Device"};
  uint16_t width = 0;
  uint16_t height = 1;
  uint16_t pin = 10;
  uint16_t second_pin = 0;  // 0 for none
  uint16_t button_pin = 0;  // the same
  uint16_t brightness = 100;
  uint16_t led_type = 82;
  uint16_t orientation = 0;
  uint16_t layout_type = 0;
  uint16_t max_milliamps = 1500;
  bool fast_charge = false;
  uint16_t low_millivolts = 3500;
  uint16_t critical_millivolts = 3300;
  uint16_t empty_millivolts = 3000;
  uint16_t full_millivolts = 4200;
  std::optional<uint32_t> map_id;  // of the PixelMap that takes the place of the layout
  PaletteStops palette;            // the owner's; it may have no stops

  size_t led_count() const { return size_t{width} * height; }
  LedStrands strands() const;
  LayoutType layout() const { return static_cast<LayoutType>(layout_type); }
  Wiring wiring() const { return static_cast<Wiring>(orientation); }
  // Where red, green and blue stand among an LED's three bytes. `led_type` is a NeoPixel order code.
  std::array<int, 3> channel_offsets() const { return {led_type >> 4 & 3, led_type >> 2 & 3, led_type & 3}; }
};

struct ParsedDeviceConfig {
  std::optional<DeviceConfig> config;
  // Without a config: why not.
  bool bad_json = false;
  FixedText<96> problem;
};

// One flat JSON object. Missing keys keep their defaults and unknown keys are ignored.
ParsedDeviceConfig ParseDeviceConfig(std::string_view json);

void WriteDeviceConfigMembers(JsonWriter& json, const DeviceConfig& config);

// On one line, which never takes more than this.
inline constexpr size_t kLongestDeviceConfigJson = 664;
FixedText<kLongestDeviceConfigJson> DeviceConfigJson(const DeviceConfig& config);

}  // namespace tactus::fw
