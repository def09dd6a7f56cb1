#include "firmware/light/palette.h"

namespace tactus::fw {
namespace {

float PositionOfStop(uint32_t stop) { return static_cast<float>(stop >> 24); }

Color ColorOfStop(uint32_t stop) {
  const auto channel = [&](int shift) { return static_cast<float>(stop >> shift & 255) * (1.0F / 255); };
  return {channel(16), channel(8), channel(0)};
}

}  // namespace

void Palette::Use(const PaletteStops& stops) {
  if (stops == stops_) return;
  stops_ = stops;
  size_t next = 1;
  for (size_t step = 0; step < kSteps; ++step) {
    const float position = static_cast<float>(step) * (255.0F / (kSteps - 1));
    while (next + 1 < stops.count && PositionOfStop(stops.stops[next]) < position) ++next;
    const uint32_t from = stops.stops[next - 1];
    const uint32_t to = stops.stops[next];
    // Two stops at one position are a sharp edge.
    const float share = Ramp(position, PositionOfStop(from) - 0.001F, PositionOfStop(to) - 0.0005F);
    colors_[step] = Blend(ColorOfStop(from), ColorOfStop(to), share);
  }
}

Gradient Palette::Recolor(const Gradient& own) const {
  Gradient recolored = own;
  for (size_t stop = 0; stop < own.stops.size(); ++stop) {
    const Color color = At(static_cast<float>(stop) / static_cast<float>(own.stops.size() - 1));
    recolored.stops[stop] = color * Max(own.stops[stop].red, Max(own.stops[stop].green, own.stops[stop].blue));
  }
  return recolored;
}

}  // namespace tactus::fw
