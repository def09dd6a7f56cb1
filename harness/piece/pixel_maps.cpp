#include "harness/piece/pixel_maps.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "firmware/base/hex.h"
#include "harness/base/errors.h"

namespace tactus {

fw::PixelMap FitPixelMap(const LedPositions& positions) {
  constexpr double kFlatShare = 0.02;
  std::array<double, 3> low = {INFINITY, INFINITY, INFINITY};
  std::array<double, 3> extent = {};
  for (size_t axis = 0; axis < low.size(); ++axis) {
    for (const auto& position : positions) low[axis] = position ? std::min(low[axis], (*position)[axis]) : low[axis];
    for (const auto& position : positions) {
      if (position) extent[axis] = std::max(extent[axis], (*position)[axis] - low[axis]);
    }
  }
  const auto is_flat = [&](size_t axis) { return extent[axis] < kFlatShare * extent[2]; };
  const size_t across = is_flat(0) && !is_flat(1) ? 2 : 0;
  const size_t down = is_flat(1) ? 2 : 1;
  const double longer = std::max(extent[across], extent[down]);
  fw::PixelMap map;
  map.leds = positions.size();
  for (size_t led = 0; led < positions.size(); ++led) {
    const auto scaled = [&](size_t axis) {
      const double share = longer > 0 ? ((*positions[led])[axis] - low[axis]) / longer : 0;
      return static_cast<uint8_t>(std::lround(share * fw::MapPoint::kFar));
    };
    if (positions[led]) map.points[led] = {scaled(across), scaled(down)};
  }
  return map;
}

std::string PixelMapText(const fw::PixelMap& map) {
  std::string text;
  for (size_t led = 0; led < map.leds; ++led) text += fmt::format("{:02x}{:02x}", map.points[led].x, map.points[led].y);
  return text;
}

fw::PixelMap ParsePixelMapText(std::string_view text) {
  fw::PixelMap map;
  if (!map.Append(text)) throw InputError("a map is four hexadecimal digits for each of at most 1024 LEDs");
  return map;
}

std::vector<std::string> MapUploadCommands(const fw::PixelMap& map) {
  constexpr size_t kLedsInALine = 128;
  const std::string text = PixelMapText(map);
  std::vector<std::string> commands;
  for (size_t led = 0; led < map.leds; led += kLedsInALine) {
    commands.push_back(fmt::format("device map {} {}", led, text.substr(4 * led, 4 * kLedsInALine)));
  }
  return commands;
}

}  // namespace tactus
