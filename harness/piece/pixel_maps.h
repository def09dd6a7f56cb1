#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "firmware/settings/pixel_map.h"
#include "harness/piece/map_formats.h"

namespace tactus {

// Scales positions to the firmware's range. A solid is seen from the front, along z, unless it is flat in x or y.
fw::PixelMap FitPixelMap(const LedPositions& positions);

// Four hexadecimal digits for each LED, x and then y, as the console has them. The second throws InputError.
std::string PixelMapText(const fw::PixelMap& map);
fw::PixelMap ParsePixelMapText(std::string_view text);

// The commands that go before the `device upload` of a config that names this map.
std::vector<std::string> MapUploadCommands(const fw::PixelMap& map);

}  // namespace tactus
