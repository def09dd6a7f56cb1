#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "harness/labels/track.h"

namespace tactus {

// The labels of one audio file that is not part of a library, from `labels_dir` or else from beside it.
// Throws InputError.
std::optional<Labels> LabelsBeside(const std::filesystem::path& audio_path, const std::string& labels_dir);

}  // namespace tactus
