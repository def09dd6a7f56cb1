#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/labels/edit/label_edit.h"
#include "harness/labels/origin.h"
#include "harness/service/http/responses.h"
#include "harness/service/music/music_keeper.h"
#include "harness/service/routes/json_request.h"
#include "harness/service/routes/routes.h"
#include "harness/service/routes/track_audio.h"

namespace tactus {
namespace {

// A track is heard in parts of this length, which a phone can hold.
constexpr int kMusicPartSeconds = 300;
constexpr int kMostMusicParts = 1000;

Json StandingJson(const TrackStanding& standing) {
  Json warnings;
  if (standing.warnings) {
    warnings = Json::array();
    for (const auto& [kind, message] : *standing.warnings) warnings.push_back({{"kind", kind}, {"message", message}});
  }
  return {{"id", standing.id},         {"state", NameOf(standing.state())}, {"draft", standing.is_draft},
          {"origin", standing.origin}, {"beats", standing.beats},           {"bpm", standing.bpm},
          {"error", standing.error},   {"duration_s", standing.duration_s}, {"warnings", warnings}};
}

Json LabellingJson(const LabellingQueueState& progress) {
  return {{"done", progress.done}, {"total", progress.total}, {"track", progress.track}};
}

HttpResponse GetMusic(const RouteContext& context, const RouteCall& /*call*/) {
  const LibraryOptions& library = context.config.library;
  const std::string& folder = library.labels_dir.empty() ? library.music_dir : library.labels_dir;
  // Before the tracks, so that an answer that says "done" shows them all.
  const Json labelling = LabellingJson(context.music.labelling());
  Json tracks = Json::array();
  for (const TrackStanding& standing : context.music.Survey()) tracks.push_back(StandingJson(standing));
  return JsonResponse({{"music", library.music_dir},
                       {"labels", folder},
                       {"writable", ::access(folder.c_str(), W_OK) == 0},
                       {"labelling", labelling},
                       {"tracks", tracks}});
}

HttpResponse TrackResponse(const RouteContext& context, const std::string& id) {
  const LabelVersions versions = context.music.Find(id);
  const TrackStanding standing = context.music.StandingOf(versions, context.shutdown);
  // The revision first: should the file change in between, the next edit is refused.
  Json document = StandingJson(standing);
  document["revision"] = versions.Revision();
  const Labels labels = standing.has_labels ? versions.Read().value_or(Labels()) : Labels();
  document["undo_steps"] = versions.UndoSteps();
  document["part_s"] = kMusicPartSeconds;
  document["beats_s"] = labels.beats_s;
  document["downbeats_s"] = labels.downbeats_s.value_or(std::vector<double>());
  document["unscored"] = Json::array();
  for (const auto& [start_s, end_s] : labels.unscored) {
    document["unscored"].push_back({{"start_s", start_s}, {"end_s", end_s}});
  }
  return JsonResponse(document);
}

HttpResponse GetMusicTrack(const RouteContext& context, const RouteCall& call) {
  return TrackResponse(context, call.Text("id"));
}

double ReadableSeconds(const RouteContext& context, const LabelVersions& versions) {
  const TrackStanding standing = context.music.StandingOf(versions, context.shutdown);
  if (!standing.duration_s) throw HttpError(http_status::kConflict, standing.error);
  return *standing.duration_s;
}

HttpResponse GetMusicAudio(const RouteContext& context, const RouteCall& call) {
  Track track = ReadableTrack(context, call.Text("id"));
  const double start_s = kMusicPartSeconds * call.Integer("part", 0, kMostMusicParts).value_or(0);
  if (start_s >= track.duration_s) throw HttpError(http_status::kNotFound, "the track ends before that part");
  track.window = {start_s, std::min(start_s + kMusicPartSeconds, track.duration_s)};
  return WindowAudioResponse(track);
}

LabelEdit RequestedEdit(const JsonRequest& request, const std::string& action) {
  LabelEdit edit{.action = ParseEditAction(action),
                 .time_s = request.Get<double>("time_s"),
                 .nudge_ms = request.Get<double>("nudge_ms").value_or(0),
                 .taps_s = request.Get<std::vector<double>>("taps_s").value_or(std::vector<double>())};
  if (const auto beats = request.Get<double>("beats_per_bar")) {
    edit.beats_per_bar = static_cast<int>(std::clamp<double>(*beats, 0, kMostBeatsPerBar + 1));
  }
  const auto start_s = request.Get<double>("start_s");
  const auto end_s = request.Get<double>("end_s");
  if (start_s.has_value() != end_s.has_value()) throw InputError("a stretch needs both start_s and end_s");
  if (start_s) edit.stretch = Window{*start_s, *end_s};
  return edit;
}

HttpResponse PostMusicEdit(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(
      call, {"id", "revision", "action", "start_s", "end_s", "time_s", "nudge_ms", "beats_per_bar", "taps_s"});
  const auto text = [&](const std::string& key) { return request.Get<std::string>(key).value_or(""); };
  const std::string id = text("id");
  if (text("action") == "undo") {
    context.music.Change(id, text("revision"), &LabelVersions::Undo);
    return TrackResponse(context, id);
  }
  const LabelEdit edit = RequestedEdit(request, text("action"));
  context.music.Change(id, text("revision"), [&](const LabelVersions& versions) {
    const TrackStanding standing = context.music.StandingOf(versions, context.shutdown);
    // A track that cannot be read can still be set aside.
    const bool sets_aside = edit.action == LabelEdit::Action::kReject && !standing.error.empty();
    const double duration_s = sets_aside ? standing.duration_s.value_or(1) : ReadableSeconds(context, versions);
    const std::optional<Labels> labels = sets_aside && !standing.has_labels ? std::nullopt : versions.Read();
    versions.Save(ApplyEdit(labels.value_or(UnknownLabels(duration_s)), edit, duration_s), duration_s);
  });
  return TrackResponse(context, id);
}

HttpResponse PostMusicLabel(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(call, {"tracks"});
  context.music.Label(request.Get<std::vector<std::string>>("tracks").value_or(std::vector<std::string>()));
  return JsonResponse(LabellingJson(context.music.labelling()));
}

HttpResponse PostMusicLabelCancel(const RouteContext& context, const RouteCall& /*call*/) {
  context.music.CancelLabelling();
  return JsonResponse(LabellingJson(context.music.labelling()));
}

}  // namespace

Track ReadableTrack(const RouteContext& context, const std::string& id) {
  const LabelVersions versions = context.music.Find(id);
  Track track;
  track.audio_path = versions.track().audio.path;
  RequireInsideMusic(track.audio_path, context.config);
  track.duration_s = ReadableSeconds(context, versions);
  return track;
}

std::vector<Route> MusicRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/music", {}, Bound(context, GetMusic)},
      {"GET", "/api/music/track", {"id"}, Bound(context, GetMusicTrack)},
      {"GET", "/api/music/audio", {"id", "part"}, Bound(context, GetMusicAudio)},
      {"POST", "/api/music/edit", {}, Bound(context, PostMusicEdit)},
      {"POST", "/api/music/label", {}, Bound(context, PostMusicLabel)},
      {"POST", "/api/music/label/stop", {}, Bound(context, PostMusicLabelCancel)},
  };
}

}  // namespace tactus
