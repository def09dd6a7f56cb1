#pragma once

#include <filesystem>
#include <vector>

namespace tactus {

// The audio in a folder and those below it, labelled or not, in a fixed order. Throws InputError.
std::vector<std::filesystem::path> ListAudioFiles(const std::filesystem::path& folder);

}  // namespace tactus
