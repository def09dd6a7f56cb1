#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "firmware/audio/bands.h"
#include "firmware/rhythm/music_state.h"
#include "harness/device/setting_info.h"
#include "harness/labels/track.h"
#include "harness/model/model_file.h"
#include "harness/score/events.h"

namespace tactus {

inline constexpr double kLightFrameS = 0.016;

struct HearingOptions {
  Configuration settings = {};  // checked against FirmwareSettings
  ModelFile model = ModelFile::Shipped();
  std::string room = "none";
  std::string noise = {};
  std::optional<double> noise_level_db = {};
  uint64_t seed = 1;
};

// What our firmware made of a track's window, frame by frame. It is all that the lights need, so they can be drawn
// again and again without hearing it again.
class HeardTrack {
 public:
  // Throws InputError and Interrupted.
  HeardTrack(const Track& track, const HearingOptions& options, const std::stop_token& stop);

  // Puts the beats, tempo and confidence that a device reported in the place of those that were heard.
  void TakeBeatsFrom(const Events& events);

  double start_s() const { return start_s_; }
  size_t model_bytes() const { return model_bytes_; }
  size_t frames() const { return frames_.size(); }
  // At the end of that frame. Its spans point into this object.
  fw::MusicState At(size_t frame) const;
  std::vector<double> BeatsWithin(const Window& window) const;

 private:
  struct Frame {
    fw::MusicState music;
    fw::Channels spectrum;
    std::vector<float> tempo_spectrum;
  };

  double EndOf(size_t frame) const { return start_s_ + static_cast<double>(frame + 1) * kLightFrameS; }

  double start_s_;
  size_t model_bytes_;
  std::vector<Frame> frames_;
};

// The table of the firmware that is built into this program.
const SettingsTable& FirmwareSettings();

}  // namespace tactus
