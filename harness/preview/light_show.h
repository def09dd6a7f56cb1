#pragma once

#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/preview/led_places.h"
#include "harness/preview/light_player.h"

namespace tactus {

// All that a device's LEDs did during a stretch of music.
struct LightShow {
  std::string device_name;
  LedPlaces places;
  int brightness = 255;  // the byte that stands for full light
  Window window;
  // The device's own, on the track's clock.
  std::vector<double> beats_s = {};
  std::vector<LookChange> changes = {};
  double first_frame_s = 0;
  std::vector<std::vector<LedBytes>> frames = {};

  // What is lit at this time on the track's clock.
  std::span<const LedBytes> At(double time_s) const;
};

// Plays the track's window, with some lead-in, to our firmware. Throws InputError and Interrupted.
LightShow RecordLightShow(const Track& track, const Piece& piece, const HearingOptions& options,
                          const std::stop_token& stop);

}  // namespace tactus
