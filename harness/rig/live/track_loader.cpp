#include "harness/rig/live/track_loader.h"

#include <fmt/core.h>

namespace tactus {

void TrackLoader::Prepare(const Track& track, int sample_rate_hz) {
  std::string key = fmt::format("{} {} {} {} {}", track.id, track.audio_hash, track.window.start_s, track.window.end_s,
                                sample_rate_hz);
  if (key == key_) return;
  key_ = std::move(key);
  audio_ = std::async(std::launch::async, [track, sample_rate_hz] {
    return std::make_shared<const Audio>(LoadAudio(track, sample_rate_hz));
  });
}

std::shared_ptr<const Audio> TrackLoader::Get(const Track& track, int sample_rate_hz) {
  Prepare(track, sample_rate_hz);
  return audio_.get();
}

}  // namespace tactus
