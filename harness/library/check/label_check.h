#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/labels/track.h"

namespace tactus {

struct LabelWarning {
  std::string kind;  // one of those in docs/guides/music.md; scripts may depend on it
  std::string message;
};

struct LabelReport {
  std::vector<LabelWarning> warnings;
  std::optional<double> offset_ms;  // labels minus attacks, when the attacks are clear enough to tell
};

// Holds the beat labels of a track's window to its sound. `audio` is that window at kAttackAnalysisRateHz.
LabelReport CheckLabels(const Track& track, const Audio& audio);

}  // namespace tactus
