#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/base/json_fwd.h"
#include "harness/experiment/procedure.h"
#include "harness/store/sounds.h"

// Looking after stored captures.

namespace tactus {

struct CaptureSummary {
  ExperimentRow row;  // its status is "partly-erased" when a deletion was cut short
  size_t tracks = 0;
  size_t devices = 0;
  std::string build;  // of its first device
  SoundExtent sound;
  std::vector<ExperimentId> replays;
};

// Those that hold sound, newest first.
std::vector<CaptureSummary> ListCaptures(Database& database);
void to_json(Json& json, const CaptureSummary& capture);

struct DeletedCapture {
  ExperimentId id = 0;
  SoundExtent sound;
  std::vector<ExperimentId> stranded_replays;  // unfinished, and now for ever
};

// Erases its sound. Its scores and its replays stay. Throws InputError unless it is a capture that nothing is making,
// replaying or queued to replay and that no baseline needs, and when any of the sound remains.
DeletedCapture DeleteCapture(Database& database, ExperimentId id, bool force = false);
void to_json(Json& json, const DeletedCapture& deleted);

// What the microphone heard in a take of a capture or a replay; nothing for other takes, or once it is deleted.
std::optional<CapturedSound> FindSoundOfTake(Database& database, ExperimentId id, const Setup& setup, const Take& take);

// Every sample as it was recorded.
std::vector<int16_t> RecordedSamples(const CapturedSound& sound);

// For people: on the track's clock within `window`, without the steps of the hardware gain, and at a good level.
Audio AudibleSound(const CapturedSound& sound, const Window& window);

// "350 kB", "12 MB", "1.4 GB".
std::string FormatBytes(double bytes);

}  // namespace tactus
