#include "harness/rig/live/track_loader.h"

#include <fmt/core.h>
#include <malloc.h>

namespace tactus {

TrackLoader::TrackLoader() {
  // Left to itself, glibc learns to keep buffers of this size, in the arena of each thread that ever decoded.
  constexpr int kLargestKeptBufferBytes = 1 << 20;
  ::mallopt(M_MMAP_THRESHOLD, kLargestKeptBufferBytes);
  ::mallopt(M_TRIM_THRESHOLD, kLargestKeptBufferBytes);
}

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
