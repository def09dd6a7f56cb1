#pragma once

#include <string_view>

#include "harness/music/track.h"

namespace tactus {

// One beat a row, with its time first or under a heading that names it.
Labels ParseTextLabels(std::string_view text, std::string_view source);

}  // namespace tactus
