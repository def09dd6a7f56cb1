#include "harness/preview/led_places.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>

#include "firmware/light/layout.h"

namespace tactus {
namespace {

// The median distance from an LED to its nearest neighbour, but not so small that the picture would be huge.
double UsualSpacing(const fw::PixelMap& map) {
  constexpr double kLeastSpacing = 3;
  const auto points = std::span(map.points).first(map.leds);
  std::vector<double> spacings;
  for (const fw::MapPoint& point : points) {
    int nearest = fw::MapPoint::kFar * fw::MapPoint::kFar;
    for (const fw::MapPoint& other : points) {
      const int squared = (point.x - other.x) * (point.x - other.x) + (point.y - other.y) * (point.y - other.y);
      if (squared > 0 && other.placed()) nearest = std::min(nearest, squared);
    }
    if (point.placed()) spacings.push_back(std::sqrt(nearest));
  }
  std::ranges::sort(spacings);
  return spacings.empty() ? 1 : std::max(kLeastSpacing, spacings[spacings.size() / 2]);
}

LedPlace PlaceOnString(int index, int leds, bool scattered) {
  const double turns = scattered ? index * std::numbers::phi : static_cast<double>(index) / leds;
  const double outermost = scattered ? 0.9 * std::sqrt(leds) : leds / (2 * std::numbers::pi);
  const double radius = scattered ? 0.9 * std::sqrt(index + 0.5) : outermost;
  const double angle = 2 * std::numbers::pi * turns;
  return {outermost + radius * std::sin(angle), outermost - radius * std::cos(angle), index};
}

}  // namespace

LedPlaces PlaceLeds(const Piece& piece) {
  const fw::DeviceConfig config = fw::ParseDeviceConfig(piece.config).config.value();
  const auto layout = std::make_unique<fw::Layout>(config, piece.map ? &*piece.map : nullptr);
  const fw::Grid& grid = layout->grid();
  const double spacing = layout->is_mapped() ? UsualSpacing(*piece.map) : 1;
  LedPlaces places(config.led_count());
  for (int cell = 0; cell < grid.columns * grid.rows; ++cell) {
    const int row = grid.rows - 1 - cell / grid.columns;
    layout->ForEachLedOf(cell, [&](size_t led) {
      if (layout->is_mapped()) {
        places[led] = {piece.map->points[led].x / spacing, piece.map->points[led].y / spacing, row};
      } else if (grid.is_string) {
        places[led] = PlaceOnString(static_cast<int>(led), grid.rows, config.layout() == fw::LayoutType::kScattered);
      } else {
        places[led] = {static_cast<double>(cell % grid.columns), static_cast<double>(row), row};
      }
    });
  }
  return places;
}

LedPlace FarthestPlace(const LedPlaces& places) {
  LedPlace far;
  for (const std::optional<LedPlace>& place : places) {
    if (place) far = {std::max(far.x, place->x), std::max(far.y, place->y), std::max(far.row, place->row)};
  }
  return far;
}

}  // namespace tactus
