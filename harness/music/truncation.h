#pragma once

#include <filesystem>

namespace tactus {

// Whether a WAV or Ogg file ends before its container says it should. libav takes these for shorter tracks.
bool ContainerIsCutShort(const std::filesystem::path& path);

}  // namespace tactus
