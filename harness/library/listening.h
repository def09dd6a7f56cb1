#pragma once

#include "harness/labels/track.h"

// What stands for the track when nothing is played, and the devices only listen to the room. Nobody knows what they
// will hear, so it has no labels.

namespace tactus {

inline constexpr const char* kListeningId = "listening";

inline Track ListeningTrack(double duration_s) {
  return {kListeningId, "", kListeningId, "", duration_s, {0, duration_s}, {.beats_labelled = false}};
}

inline bool IsListening(const Track& track) { return track.audio_hash == kListeningId; }

}  // namespace tactus
