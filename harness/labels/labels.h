#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

inline constexpr size_t kLargestLabelFileBytes = 16 << 20;
inline constexpr double kLatestLabelS = 30000;  // as in mir_eval

// Beat labels in any form that docs/guides/music.md lists. Throws InputError, naming `source`, the place and the cause.
// What was read all the same, but may not be what was meant, is added to `warnings` in the same form.
Labels ParseLabels(std::string_view bytes, std::string_view source, std::vector<std::string>* warnings = nullptr);
Labels ReadLabels(const std::filesystem::path& path, std::vector<std::string>* warnings = nullptr);

// Writes ID.beats.json, and the folders that lead to it, so that a power cut leaves the old file or the whole new one.
// Onsets have files of their own and are not written. Throws InputError.
void WriteLabels(const std::filesystem::path& path, std::string_view id, double duration_s, const Labels& labels);

// Depends on the times alone, so the same labels saved another way keep their hash.
std::string HashLabels(const Labels& labels);

}  // namespace tactus
