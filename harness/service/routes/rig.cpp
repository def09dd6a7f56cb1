#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/spec.h"
#include "harness/library/library.h"
#include "harness/service/http/responses.h"
#include "harness/service/job_request.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

HttpResponse GetSettings(const RouteContext& context, const RouteCall& call) {
  ExperimentSpec asked;
  asked.rig.audio_device = context.config.rig.audio_device;
  asked.rig.ports = call.Text("ports").empty() ? context.config.rig.ports : Split(call.Text("ports"), ',');
  if (const auto refusal = ForeignResource(asked, context.config)) throw HttpError(http_status::kForbidden, *refusal);
  Database database = context.Connect();
  return JsonResponse({{"settings", context.rig.Settings(database, asked.rig)}});
}

HttpResponse GetTracks(const RouteContext& context, const RouteCall& call) {
  const LibraryOptions library = call.Boolean("generated").value_or(false) ? LibraryOptions() : context.config.library;
  Json tracks = Json::array();
  for (const auto& [track, error, warnings] : SurveyLibrary(library)) {
    Json& entry = tracks.emplace_back();
    entry["id"] = track.id;
    entry["duration_s"] = track.duration_s;
    entry["beats"] = track.labels.beats_s.size();
    entry["has_onsets"] = track.labels.onsets_s.has_value();
    entry["error"] = error;
  }
  return JsonResponse({{"music", library.music_dir}, {"tracks", tracks}});
}

}  // namespace

std::vector<Route> RigRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/settings", {"ports"}, Bound(context, GetSettings)},
      {"GET", "/api/tracks", {"generated"}, Bound(context, GetTracks)},
  };
}

}  // namespace tactus
