#include "harness/run/replay/captures.h"

#include <fmt/core.h>

#include <mutex>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/rig/replay/flac.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/responses.h"
#include "harness/service/routes/routes.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

HttpResponse GetCaptures(const RouteContext& context, const RouteCall& /*call*/) {
  Database database = context.Connect();
  return JsonResponse({{"captures", ListCaptures(database)}});
}

HttpResponse PostCaptureDeletion(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const ExperimentId id = RequestedExperiment(database, call).id;
  try {
    return JsonResponse(DeleteCapture(database, id));
  } catch (const InputError& error) {
    throw HttpError(http_status::kConflict, error.what());
  }
}

HttpResponse GetTakeAudio(const RouteContext& context, const RouteCall& call) {
  const bool as_recorded = call.Choice("format", {"wav", "flac"}) == "flac";
  Database database = context.Connect();
  const ExperimentRow row = RequestedExperiment(database, call);
  const int64_t play = call.numbers.at("play");
  const int64_t index = call.numbers.at("take");
  const auto require = [&](bool holds) {
    if (holds) return;
    throw HttpError(http_status::kNotFound,
                    fmt::format("experiment {} keeps no sound for take {} of play {}", row.id, index, play));
  };
  require(play >= 1 && play <= row.plays + row.screening_plays);
  const std::vector<RecordedTake> takes = LoadPlay(database, row.id, static_cast<int>(play));
  require(index >= 0 && index < std::ssize(takes));
  const Take& take = takes[static_cast<size_t>(index)].take;
  const Setup setup = LoadSetup(database, row.id);
  const std::optional<CapturedSound> sound = FindSoundOfTake(database, row.id, setup, take);
  require(sound.has_value());
  // One at a time: a whole take is large for a Pi.
  static std::mutex decoding;
  const std::lock_guard lock(decoding);
  if (!as_recorded)
    return {.content_type = "audio/wav",
            .body = EncodeWav(AudibleSound(*sound, setup.tracks.at(take.trial.track).window))};
  return {.content_type = "audio/flac",
          .body = EncodeFlac(RecordedSamples(*sound)),
          .headers = {{"X-Track-Start-Seconds", fmt::format("{:.6f}", sound->start_s())}}};
}

}  // namespace

std::vector<Route> CaptureRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/captures", {}, Bound(context, GetCaptures)},
      {"POST", "/api/captures/{id}/delete", {}, Bound(context, PostCaptureDeletion)},
      {"GET", "/api/experiments/{id}/plays/{play}/takes/{take}/audio", {"format"}, Bound(context, GetTakeAudio)},
  };
}

}  // namespace tactus
