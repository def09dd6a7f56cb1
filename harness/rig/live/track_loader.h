#pragma once

#include <future>
#include <memory>

#include "harness/music/audio.h"

namespace tactus {

// Decodes the next track while the present one plays. It holds one track at a time.
class TrackLoader {
 public:
  TrackLoader();

  // Starts on this track unless it is the one held. The track is copied.
  void Prepare(const Track& track, int sample_rate_hz);
  std::shared_ptr<const Audio> Get(const Track& track, int sample_rate_hz);

 private:
  std::string key_;
  std::shared_future<std::shared_ptr<const Audio>> audio_;
};

}  // namespace tactus
