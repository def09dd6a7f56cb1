#pragma once

// Reads the pixel maps of Pixelblaze, WLED and xLights. Each is known by its content, whatever the file is called.

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "harness/base/json_fwd.h"

namespace tactus {

// In the order of the wire: x to the right, y downwards and z, in any one unit. None for an LED that a map leaves out.
using LedPositions = std::vector<std::optional<std::array<double, 3>>>;

// Both throw InputError, and give 1 to 1,024 LEDs of which at least one has a position. `matrix_width` stands in for
// the width that a WLED map leaves out, unless it is 0.
LedPositions ParseLedPositions(std::string_view text, std::string_view source, size_t matrix_width);
LedPositions LedPositionsOf(const Json& map, std::string_view source, size_t matrix_width);

}  // namespace tactus
