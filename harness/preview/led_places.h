#pragma once

#include <optional>
#include <vector>

#include "harness/piece/piece.h"

namespace tactus {

struct LedPlace {
  // Where to draw it, from the top left, with neighbours about one apart.
  double x = 0;
  double y = 0;
  // Its row from the top, or its place along a string.
  int row = 0;
};

// In the order of the wire. An LED that the piece's map leaves out has none.
using LedPlaces = std::vector<std::optional<LedPlace>>;

// A string is drawn as a ring, and scattered LEDs like the seeds of a sunflower.
LedPlaces PlaceLeds(const Piece& piece);

// The largest x, y and row.
LedPlace FarthestPlace(const LedPlaces& places);

}  // namespace tactus
