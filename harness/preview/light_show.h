#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/labels/track.h"
#include "harness/model/model_file.h"

namespace tactus {

// What an LED is told: red, green and blue, in proportion to its light.
using LedBytes = std::array<uint8_t, 3>;

struct LedPlace {
  // Where to draw it, from the top left, with neighbours one apart.
  double x = 0;
  double y = 0;
  // Its row of a matrix from the top, or its place along a string.
  int row = 0;
};

// All that a device's LEDs did during a stretch of music.
struct LightShow {
  std::string device_name;
  std::vector<LedPlace> places;  // in the order of the wire
  int brightness = 255;          // the byte that stands for full light
  Window window;
  std::vector<double> beats_s;  // the device's own, on the track's clock
  double first_frame_s = 0;
  std::vector<std::vector<LedBytes>> frames;

  // What is lit at this time on the track's clock.
  std::span<const LedBytes> At(double time_s) const;
};

// Plays the track's window, with some lead-in, to our firmware. `assignments` are NAME=VALUE texts.
// Throws InputError for a bad one, and Interrupted.
LightShow RecordLightShow(const Track& track, const std::string& config_json, std::span<const std::string> assignments,
                          const ModelFile& model, const std::stop_token& stop);

}  // namespace tactus
