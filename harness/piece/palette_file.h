#pragma once

#include <string>
#include <string_view>

#include "harness/base/json_fwd.h"

namespace tactus {

// Both read WLED's {"palette": [...]}, or that list alone, in which a stop is `position, R, G, B` or `position,
// "RRGGBB"`. A list of colours alone is spread evenly. They give the text of `ledPalette`, and throw InputError.
std::string ParsePaletteFile(std::string_view text, std::string_view source);
std::string PaletteOfJson(const Json& json, std::string_view source);

}  // namespace tactus
