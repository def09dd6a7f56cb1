#include "firmware/light/layout.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "firmware/base/math.h"

namespace tactus::fw {
namespace {

// Scattered LEDs have no known neighbours, so the string is shuffled: shapes become twinkles, and beats remain. From
// one LED to the next the cells move on by the golden section, and this is the step that undoes that one.
size_t ShufflingStride(size_t cells) {
  size_t cell_step = cells * 382 / 1000;
  while (std::gcd(cell_step, cells) != 1) ++cell_step;
  size_t led_step = 1;
  while (led_step * cell_step % cells != 1 % cells) ++led_step;
  return led_step;
}

// Every second run goes backwards.
int ZigzagLed(int run, int along, int run_length) {
  return run * run_length + (run % 2 == 1 ? run_length - 1 - along : along);
}

// Every wiring starts at the top left.
int MatrixLedOf(const Grid& grid, Wiring wiring, int column, int row_from_top) {
  switch (wiring) {
    case Wiring::kRows:
      return row_from_top * grid.columns + column;
    case Wiring::kColumns:
      return column * grid.rows + row_from_top;
    case Wiring::kZigzagRows:
      return ZigzagLed(row_from_top, column, grid.columns);
    case Wiring::kZigzagColumns:
      return ZigzagLed(column, row_from_top, grid.rows);
    case Wiring::kFourPanels:
      break;
  }
  // The quarters follow each other like words on a page, and each is wired in zigzag rows.
  const int width = grid.columns / 2;
  const int height = grid.rows / 2;
  const int panel = row_from_top / height * 2 + column / width;
  return panel * width * height + ZigzagLed(row_from_top % height, column % width, width);
}

// The distance between the points of the square lattice that has `count` of them and just covers this rectangle.
float LatticePitch(float width, float height, float count) {
  const float sum = width + height;
  return Max((sum + Sqrt(sum * sum + 4 * (count - 1) * width * height)) / (2 * Max(count - 1, 1)), 0.25F);
}

}  // namespace

Layout::Layout(const DeviceConfig& config, const PixelMap* map) : leds_(config.led_count()) {
  first_led_.fill(kNoLed);
  spots_.fill({kNoLed});
  if (map != nullptr && map->IsNamedBy(config)) {
    LayMap(*map);
  } else if (config.layout() == LayoutType::kMatrix && config.height > 1) {
    LayMatrix(config);
  } else {
    LayString(config.layout() == LayoutType::kScattered);
  }
}

void Layout::LayString(bool scattered) {
  grid_ = {1, static_cast<int>(leds_), true};
  pitch_ = 1 / grid_.height();
  const size_t stride = scattered ? ShufflingStride(leds_) : 1;
  for (size_t cell = 0; cell < leds_; ++cell) {
    const float along = (static_cast<float>(cell) + 0.5F) * pitch_;
    Add(cell * stride % leds_, cell, {along, 0.5F, Abs(2 * along - 1), along});
  }
}

void Layout::LayMatrix(const DeviceConfig& config) {
  grid_ = {config.width, config.height, false};
  SetShape(grid_.width(), grid_.height(), 1);
  for (int row = 0; row < grid_.rows; ++row) {
    for (int column = 0; column < grid_.columns; ++column) {
      const Point place = {(static_cast<float>(column) + 0.5F) / grid_.width(),
                           (static_cast<float>(row) + 0.5F) / grid_.height()};
      Add(MatrixLedOf(grid_, config.wiring(), column, grid_.rows - 1 - row), grid_.CellAt(column, row), SpotAt(place));
    }
  }
}

// The grid gets about as many cells as there are LEDs, so that a map costs what a matrix does.
void Layout::LayMap(const PixelMap& map) {
  is_mapped_ = true;
  Point far;
  float placed = 0;
  for (const MapPoint& point : std::span(map.points).first(leds_)) {
    if (!point.placed()) continue;
    far = {Max(far.x, point.x), Max(far.y, point.y)};
    ++placed;
  }
  const float pitch = LatticePitch(far.x, far.y, Max(placed, 1));
  grid_.columns = RoundToInt(far.x / pitch) + 1;
  grid_.rows = std::min<int>(RoundToInt(far.y / pitch) + 1, static_cast<int>(kMostLeds) / grid_.columns);
  // LEDs in one row are a string.
  if (grid_.rows == 1) grid_ = {1, grid_.columns, true};
  SetShape(far.x + pitch, far.y + pitch, pitch);
  for (size_t led = 0; led < leds_; ++led) {
    const MapPoint point = map.points[led];
    if (!point.placed()) continue;
    const Point place = {(point.x + pitch / 2) / (far.x + pitch), 1 - (point.y + pitch / 2) / (far.y + pitch)};
    const int column = FloorToInt(place.x * grid_.width());
    const int row = FloorToInt((grid_.is_string ? place.x : place.y) * grid_.height());
    Add(led, grid_.CellAt(column, row), SpotAt(place));
  }
}

void Layout::SetShape(float width, float height, float pitch) {
  is_upright_ = height >= width;
  breadth_ = Min(width, height) / Max(width, height);
  pitch_ = pitch / Max(width, height);
}

Spot Layout::SpotAt(Point place) const {
  constexpr float kLeastRoundBreadth = 0.34F;
  const float along = is_upright_ ? place.y : place.x;
  const float across = is_upright_ ? place.x : place.y;
  const Point from_middle = {2 * along - 1, (2 * across - 1) * breadth_};
  const float radius = Sqrt((Square(from_middle.x) + Square(from_middle.y)) / (1 + Square(breadth_)));
  const float turn =
      breadth_ < kLeastRoundBreadth ? along + breadth_ * across : Atan2(from_middle.y, from_middle.x) / kTwoPi;
  return {along, across, radius, Fraction(turn)};
}

void Layout::Add(size_t led, size_t cell, const Spot& spot) {
  next_led_[led] = first_led_[cell];
  first_led_[cell] = static_cast<uint16_t>(led);
  const auto pack = [](float share) { return static_cast<uint16_t>(Min(share * kSpotScale, kSpotScale - 1)); };
  spots_[led] = {pack(spot.along), pack(spot.across), pack(spot.radius), pack(spot.turn)};
}

}  // namespace tactus::fw
