#include "harness/rig/virtual/audio_cache.h"

#include "firmware/base/time.h"
#include "harness/library/track_audio.h"

namespace tactus {

std::shared_ptr<const Audio> AudioCache::Get(const Track& track) {
  const std::shared_ptr<Slot> slot = SlotOf(track);
  const std::scoped_lock lock(slot->loading);
  if (!slot->audio) slot->audio = std::make_shared<const Audio>(LoadAudio(track, fw::kSampleRateHz));
  return slot->audio;
}

std::shared_ptr<AudioCache::Slot> AudioCache::SlotOf(const Track& track) {
  const std::scoped_lock lock(mutex_);
  for (const std::shared_ptr<Slot>& slot : slots_) {
    if (slot->track == &track) return slot;
  }
  if (slots_.size() >= capacity_) slots_.pop_front();
  slots_.emplace_back(std::make_shared<Slot>())->track = &track;
  return slots_.back();
}

}  // namespace tactus
