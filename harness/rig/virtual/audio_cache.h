#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "harness/audio/audio.h"
#include "harness/labels/track.h"

namespace tactus {

// The last few tracks at 16 kHz, so that consecutive plays share one decoding and memory stays flat.
class AudioCache {
 public:
  explicit AudioCache(size_t capacity) : capacity_(capacity) {}

  // From any thread. The track must outlive the cache.
  std::shared_ptr<const Audio> Get(const Track& track);

 private:
  struct Slot {
    const Track* track = nullptr;
    std::mutex loading;
    std::shared_ptr<const Audio> audio;
  };

  std::shared_ptr<Slot> SlotOf(const Track& track);

  size_t capacity_;
  std::mutex mutex_;
  std::deque<std::shared_ptr<Slot>> slots_;  // oldest first
};

}  // namespace tactus
