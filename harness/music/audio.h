#pragma once

#include <filesystem>
#include <vector>

#include "harness/music/track.h"

namespace tactus {

// Mono, with full scale at ±1.
struct Audio {
  int sample_rate_hz = 0;
  std::vector<float> samples;

  double duration_s() const { return static_cast<double>(samples.size()) / sample_rate_hz; }
};

// The whole file. Throws InputError when it is missing, corrupt or past the limits.
Audio DecodeAudio(const std::filesystem::path& path, int sample_rate_hz);

// The track's window, decoded or generated. Safe to call from several threads.
Audio LoadAudio(const Track& track, int sample_rate_hz);

}  // namespace tactus
