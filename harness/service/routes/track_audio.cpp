#include "harness/service/routes/track_audio.h"

#include <mutex>

#include "harness/audio/audio.h"
#include "harness/library/track_audio.h"
#include "harness/service/job_request.h"

namespace tactus {

void RequireInsideMusic(const std::string& audio_path, const DaemonConfig& config) {
  if (IsInsideFolder(audio_path, config.library.music_dir)) return;
  throw HttpError(http_status::kForbidden,
                  "this track is outside the daemon's music library; start the daemon with --music and its folder");
}

HttpResponse WindowAudioResponse(const Track& track) {
  constexpr int kSampleRateHz = 16000;
  // One at a time: a whole decoded track is large for a Pi.
  static std::mutex decoding;
  const std::lock_guard lock(decoding);
  return {.content_type = "audio/wav", .body = EncodeWav(LoadAudio(track, kSampleRateHz))};
}

}  // namespace tactus
