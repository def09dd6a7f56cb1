#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "firmware/base/hex.h"

namespace tactus::fw {

// A palette as it is stored: each stop is a position from 0 to 255, then red, green and blue, from the top byte down.
struct PaletteStops {
  static constexpr size_t kMost = 18;

  std::array<uint32_t, kMost> stops{};
  size_t count = 0;

  bool operator==(const PaletteStops&) const = default;
};

// From eight hexadecimal digits a stop, as in "00ff0000 ff0000ff". It takes 2 to 18 stops whose positions never fall.
constexpr std::optional<PaletteStops> ParsePaletteStops(std::string_view text) {
  PaletteStops palette;
  while (!text.empty()) {
    const std::optional<uint32_t> stop = TakeHex(text, 8);
    if (!stop || palette.count == PaletteStops::kMost) return std::nullopt;
    if (palette.count > 0 && *stop >> 24 < palette.stops[palette.count - 1] >> 24) return std::nullopt;
    palette.stops[palette.count++] = *stop;
    if (text.starts_with(' ')) text.remove_prefix(1);
  }
  return palette.count >= 2 ? std::optional(palette) : std::nullopt;
}

}  // namespace tactus::fw
