#pragma once

#include <cstddef>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/preview/light_player.h"

namespace tactus {

struct PreviewOptions {
  std::string source;  // an audio file, or the id of a generated pattern
  std::string output;  // ends in .mp4, .gif, .png or .rgb
  PieceFiles piece = {""};
  HearingOptions hearing;                // but for its settings and model, which follow
  std::vector<std::string> assignments;  // NAME=VALUE
  std::string labels_dir = {};
  double start_s = 0;
  std::optional<double> duration_s;  // else what suits the format
  std::string model = {};            // a file; empty for the firmware's own
};

struct PreviewSummary {
  std::string device_name;
  size_t leds = 0;
  int brightness = 0;
  Window window;
  std::vector<double> beats_s;
  std::vector<LookChange> changes;
  Labels labels;  // of the whole track; without beats if it has none
  std::vector<std::string> warnings;
};

// Writes what the device's LEDs would do, whole or not at all. Throws InputError and Interrupted.
PreviewSummary RenderPreview(const PreviewOptions& options, const std::stop_token& stop);

}  // namespace tactus
