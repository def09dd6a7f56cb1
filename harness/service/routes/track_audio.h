#pragma once

#include "harness/labels/track.h"
#include "harness/service/config.h"
#include "harness/service/http/message.h"

namespace tactus {

// Throws HttpError for a file outside the daemon's music folder, or a link that leads out of it.
void RequireInsideMusic(const std::string& audio_path, const DaemonConfig& config);

// The track's window as a WAV file, at the rate at which the devices hear.
HttpResponse WindowAudioResponse(const Track& track);

}  // namespace tactus
