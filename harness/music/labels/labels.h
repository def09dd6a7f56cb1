#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "harness/music/track.h"

namespace tactus {

inline constexpr size_t kLargestLabelFileBytes = 16 << 20;
inline constexpr double kLatestLabelS = 30000;  // as in mir_eval

// Beat labels in any form that docs/music.md lists. Throws InputError, naming `source`, the place and the cause.
Labels ParseLabels(std::string_view bytes, std::string_view source);
Labels ReadLabels(const std::filesystem::path& path);

// Depends on the times alone, so the same labels saved another way keep their hash.
std::string HashLabels(const Labels& labels);

}  // namespace tactus
