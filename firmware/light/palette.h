#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "firmware/light/color.h"
#include "firmware/settings/palette_stops.h"

namespace tactus::fw {

struct NamedPalette {
  std::string_view name;
  PaletteStops stops;
};

consteval NamedPalette PaletteOf(std::string_view name, std::string_view stops) {
  return {name, ParsePaletteStops(stops).value()};
}

// Each runs from a deep colour to a light one, so that it also serves as the heat of a fire. Neighbours in this list
// are unlike, since the show takes them in turn.
inline constexpr std::array kPalettes = {
    PaletteOf("neon", "005a00ff 50ff00c8 a000b4ff ff50ffe6"),
    PaletteOf("ember", "00b40000 60ff3c00 c0ff9600 ffffdc64"),
    PaletteOf("ocean", "000028dc 600078ff c000dcdc ffa0ffeb"),
    PaletteOf("flamingo", "00dc0050 60ff3c78 c0ff8c6e ffffd2b4"),
    PaletteOf("forest", "00008c3c 6014c800 c096e600 ffe6ff78"),
    PaletteOf("orchid", "004600c8 609b14ff c0f050e6 ffffbef0"),
    PaletteOf("citrus", "00ff5000 55ffb400 aac8ff00 ff3cff50"),
    PaletteOf("glacier", "002832e6 605a8cff c0aad2ff fff0faff"),
    PaletteOf("sunset", "006400b4 50e60064 a0ff5a00 ffffc828"),
    PaletteOf("lagoon", "00008296 6000e6aa a064ff96 ffffe164"),
    PaletteOf("gold", "00b44600 60f08c00 c0ffc83c fffff0be"),
    PaletteOf("rainbow", "00ff0000 2aff9600 55c8ff00 8000ff50 aa00b4ff d53c28ff ffe600ff"),
};

// A palette spread out into a table, so that a colour costs one look-up.
class Palette {
 public:
  void Use(const PaletteStops& stops);

  // From 0 to 1.
  Color At(float position) const { return colors_[static_cast<size_t>(Clamp01(position) * (kSteps - 0.01F))]; }
  // Out to the end and back in each turn, so that there is no seam. `turns` is not negative.
  Color Around(float turns) const {
    const size_t step = static_cast<size_t>(turns * (2 * kSteps)) % (2 * kSteps);
    return colors_[step < kSteps ? step : 2 * kSteps - 1 - step];
  }
  // A gradient that is as bright as `own` at each stop, in this palette's colours.
  Gradient Recolor(const Gradient& own) const;

 private:
  static constexpr size_t kSteps = 128;

  PaletteStops stops_;
  std::array<Color, kSteps> colors_{};
};

}  // namespace tactus::fw
