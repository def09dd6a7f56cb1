#pragma once

#include <filesystem>

namespace tactus {

enum class ContainerEnd {
  kWhole,
  kUnmarked,  // an Ogg file stops after a whole page, as a recording of a stream does
  kCutShort,
};

// How a WAV or Ogg file ends. libav takes one that is cut short for a shorter track.
ContainerEnd FindContainerEnd(const std::filesystem::path& path);

}  // namespace tactus
