#pragma once

#include <string>
#include <string_view>

#include "harness/base/json_fwd.h"

namespace tactus {

// People write maps and palettes by hand, and the programs that they come from forgive these. Both become spaces, so
// that lines and columns stay as they were.
std::string WithoutCommentsAndTrailingCommas(std::string_view text);

// As ParseJson, after that.
Json ParseLooseJson(std::string_view text, std::string_view source);

// A number, also one in quotes. Throws InputError, which begins with `place`.
double LooseNumber(const Json& value, std::string_view place);

}  // namespace tactus
