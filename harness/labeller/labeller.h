#pragma once

#include <filesystem>
#include <stop_token>
#include <string>

#include "harness/labels/track.h"

namespace tactus {

struct ModelLabels {
  // Beats and downbeats wherever there is sound. `unscored` holds the doubtful stretches, and `origin` the confidence
  // and whether the track is trusted.
  Labels labels;
  double duration_s = 0;
};

// Finds the beats of an audio file, and writes nothing. Several threads may call at once. Throws InputError for a file
// that cannot be read, and Interrupted after `stop`.
ModelLabels LabelTrack(const std::filesystem::path& audio_path, const std::stop_token& stop = {});

// As in LabelOrigin::tool. It changes with the network's weights.
std::string LabellerName();

}  // namespace tactus
