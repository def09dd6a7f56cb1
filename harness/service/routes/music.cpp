#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <functional>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/names.h"
#include "harness/labels/origin.h"
#include "harness/library/mending/mender.h"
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

constexpr int kMostListed = 1000000;

// The nearest to `path` that exists, if the daemon may not write in it.
std::string UnwritableFolderOf(const std::string& path) {
  std::string folder(FolderOfPath(path));
  while (folder.size() > 1 && ::access(folder.c_str(), F_OK) != 0)
    folder = FolderOfPath(folder.substr(0, folder.size() - 1));
  return ::access(folder.empty() ? "." : folder.c_str(), W_OK) == 0 ? "" : NameAsUtf8(folder.empty() ? "." : folder);
}

Json StandingJson(const Catalogue& catalogue, const TrackStanding& standing) {
  const auto& [audio, known, files] = standing.entry;
  Json warnings, overridden = Json::array();
  if (standing.warnings) {
    warnings = Json::array();
    for (const auto& [kind, message] : *standing.warnings) warnings.push_back({{"kind", kind}, {"message", message}});
  }
  for (const std::string& path : files.overridden) overridden.push_back(NameAsUtf8(path));
  const std::string saved_at =
      files.beats.empty() ? catalogue.FreePath(standing.entry, LabelKind::kBeats) : files.beats;
  // Member by member, since a list in braces is copied twice over.
  Json entry;
  entry["id"] = audio.id;
  entry["state"] = NameOf(standing.state());
  entry["draft"] = standing.is_draft();
  entry["origin"] = standing.labels.origin;
  entry["beats"] = standing.labels.beats;
  entry["bpm"] = standing.labels.bpm;
  entry["error"] = standing.error;
  entry["duration_s"] = known.duration_s > 0 ? Json(known.duration_s) : Json();
  entry["warnings"] = std::move(warnings);
  entry["artist"] = known.artist;
  entry["album"] = known.album;
  entry["labels_file"] = NameAsUtf8(files.beats);
  entry["overridden_files"] = std::move(overridden);
  entry["refusal"] = files.refusal;
  entry["copy_of"] = standing.copy_of;
  entry["unwritable_folder"] = UnwritableFolderOf(catalogue.LabelPath(saved_at));
  return entry;
}

Json LabellingJson(const LabellingQueueState& progress) {
  return {{"done", progress.done}, {"total", progress.total}, {"track", progress.track}};
}

// What Undo and Redo would do next, in the whole library.
void AddNextSteps(Json& document, const History& history, const std::string& sound) {
  for (const bool is_undone : {false, true}) {
    Json& next = document[is_undone ? "redo" : "undo"];
    if (const std::optional<HistoryStep> step = history.Latest(is_undone))
      next = {{"step", step->number}, {"deed", step->deed}, {"is_this_track", step->sound == sound}};
  }
}

TrackQuery RequestedTracks(const RouteCall& call) {
  TrackQuery query{.search = call.Text("search")};
  query.offset = call.Integer("offset", 0, kMostListed).value_or(0);
  if (const std::optional<int> limit = call.Integer("limit", 0, kMostListed)) query.limit = *limit;
  return query;
}

// Each entry is turned to text by itself, so that a list of them all takes little more memory than its text.
HttpResponse TrackListResponse(const Json& head, const TrackPage& page,
                               const std::function<Json(const TrackPage::Item&)>& entry) {
  HttpResponse response = JsonResponse(head);
  std::string& body = response.body;
  body.replace(body.rfind('}'), std::string::npos, ",\"tracks\":[");
  for (const TrackPage::Item& item : page.items)
    body.append(&item == page.items.data() ? "" : ",").append(DumpJson(entry(item)));
  body += "]}\n";
  return response;
}

HttpResponse GetMusic(const RouteContext& context, const RouteCall& call) {
  Catalogue& catalogue = context.music.catalogue();
  const std::stop_token& stop = call.request.abandoned;
  std::vector<std::string> states;
  states.reserve(kTrackStates);
  for (size_t state = 0; state < kTrackStates; ++state) states.emplace_back(NameOf(static_cast<TrackState>(state)));
  TrackQuery query = RequestedTracks(call);
  if (const std::string state = call.Choice("state", states); !state.empty())
    query.state = static_cast<TrackState>(std::ranges::find(states, state) - states.begin());
  // Before the tracks, so that an answer that says "done" shows them all.
  Json head = {{"music", catalogue.music_dir()},
               {"labels", catalogue.labels_dir()},
               {"writable", !catalogue.labels_dir().empty() && UnwritableFolderOf(catalogue.LabelPath("")).empty()},
               {"labelling", LabellingJson(context.music.labelling())}};
  const TrackPage page = context.music.List(query, stop);
  head.update({{"total", page.total},
               {"matching", page.matching},
               {"copies", page.copies},
               {"reading", context.music.is_busy()},
               {"passed_over", PassedOverText(catalogue.passed_over())}});
  for (size_t state = 0; state < kTrackStates; ++state) head["counts"][states[state]] = page.counts[state];
  AddNextSteps(head, History(catalogue), "");
  return TrackListResponse(head, page, [&](const TrackPage::Item& item) {
    return StandingJson(catalogue, context.music.StandingOf(item, stop));
  });
}

Json TrackChoiceJson(const std::string& id, double duration_s, size_t beats, bool has_onsets,
                     const std::string& error) {
  return {{"id", id}, {"duration_s", duration_s}, {"beats", beats}, {"has_onsets", has_onsets}, {"error", error}};
}

HttpResponse GetTracks(const RouteContext& context, const RouteCall& call) {
  const std::stop_token& stop = call.request.abandoned;
  const std::string& music_dir = context.config.library.music_dir;
  if (const bool generated = call.Boolean("generated").value_or(false); generated || music_dir.empty()) {
    Json tracks = Json::array();
    for (const LibraryEntry& entry : SurveyLibrary(generated ? LibraryOptions() : context.config.library, stop)) {
      const Track& track = entry.track;
      if (track.id.find(SearchKey(call.Text("search"))) == std::string::npos) continue;
      tracks.push_back(TrackChoiceJson(track.id, track.duration_s, track.labels.beats_s.size(),
                                       track.labels.onsets_s.has_value(), entry.error));
    }
    return JsonResponse({{"music", ""}, {"matching", tracks.size()}, {"tracks", tracks}});
  }
  TrackQuery query = RequestedTracks(call);
  query.only_labelled = true;
  const TrackPage page = context.music.List(query, stop);
  return TrackListResponse({{"music", music_dir}, {"matching", page.matching}}, page, [&](const TrackPage::Item& item) {
    const TrackStanding standing = context.music.StandingOf(item, stop);
    const CatalogueEntry& entry = standing.entry;
    const std::string why = WhyLeftOut(entry, standing.labels);
    return TrackChoiceJson(item.audio.id, entry.known.duration_s, standing.labels.beats, !entry.files.onsets.empty(),
                           why.empty() ? standing.error : why);
  });
}

Json TrackJson(Catalogue& catalogue, TrackStanding standing, const std::stop_token& stop) {
  const AudioReading reading = catalogue.ReadThrough(standing.entry.audio, stop);
  standing.entry.known.duration_s = reading.duration_s;
  if (standing.error.empty()) standing.error = reading.error;
  const Mender mender(catalogue, standing.entry);
  const History history(catalogue);
  Json document = StandingJson(catalogue, standing);
  document["revision"] = mender.revision();
  const Labels labels =
      standing.has_beats() && standing.labels.error.empty() ? mender.Read(reading.duration_s) : Labels();
  document["undo_steps"] = mender.UndoSteps(history);
  document["redo_steps"] = history.Count(true, standing.entry.known.sound);
  AddNextSteps(document, history, standing.entry.known.sound);
  document["part_s"] = kMusicPartSeconds;
  document["beats_s"] = labels.beats_s;
  document["downbeats_s"] = labels.downbeats_s.value_or(std::vector<double>());
  document["unscored"] = Json::array();
  for (const auto& [start_s, end_s] : labels.unscored) {
    document["unscored"].push_back({{"start_s", start_s}, {"end_s", end_s}});
  }
  return document;
}

HttpResponse GetMusicTrack(const RouteContext& context, const RouteCall& call) {
  const std::stop_token& stop = call.request.abandoned;
  return JsonResponse(TrackJson(context.music.catalogue(), context.music.Find(call.Text("id"), stop), stop));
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

// The track of the last thing that anybody did, or undid.
AudioFile TrackOfLatestStep(const RouteContext& context, const JsonRequest& request, bool is_undone,
                            const std::stop_token& stop) {
  const std::optional<HistoryStep> step = History(context.music.catalogue()).Latest(is_undone);
  if (!step) throw InputError(fmt::format("there is no edit to {}", is_undone ? "redo" : "undo"));
  if (request.Get<int64_t>("step").value_or(step->number) != step->number)
    throw HttpError(http_status::kConflict, fmt::format("somebody has since {}: load the page again", step->deed));
  return context.music.FindBySound(step->sound, step->audio_path, stop).entry.audio;
}

HttpResponse PostMusicEdit(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(
      call, {"id", "revision", "step", "action", "start_s", "end_s", "time_s", "nudge_ms", "beats_per_bar", "taps_s"});
  const std::stop_token& stop = call.request.abandoned;
  const auto text = [&](const std::string& key) { return request.Get<std::string>(key).value_or(""); };
  const std::string action = text("action");
  const bool is_turn = action == "undo" || action == "redo", is_of_library = is_turn && text("id").empty();
  const LabelEdit edit = is_turn || action == "adopt" ? LabelEdit() : RequestedEdit(request, action);
  const AudioFile audio = is_of_library ? TrackOfLatestStep(context, request, action == "redo", stop)
                                        : context.music.Find(text("id"), stop).entry.audio;
  std::string deed;
  const auto change = [&](Mender& mender) {
    if (!is_of_library && mender.revision() != text("revision"))
      throw LabelsChanged("these labels have changed since the page read them: load it again");
    if (is_turn) {
      deed = action == "undo" ? mender.Undo() : mender.Redo();
    } else {
      action == "adopt" ? mender.Adopt(stop) : mender.Edit(edit, stop);
    }
  };
  Json document = TrackJson(context.music.catalogue(), context.music.Change(audio, change, stop), stop);
  if (is_turn) document["deed"] = deed;
  return JsonResponse(document);
}

HttpResponse PostMusicLabel(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(call, {"tracks"});
  context.music.Label(request.Get<std::vector<std::string>>("tracks").value_or(std::vector<std::string>()),
                      call.request.abandoned);
  return JsonResponse(LabellingJson(context.music.labelling()));
}

HttpResponse PostMusicLabelCancel(const RouteContext& context, const RouteCall& /*call*/) {
  context.music.CancelLabelling();
  return JsonResponse(LabellingJson(context.music.labelling()));
}

}  // namespace

Track ReadableTrack(const RouteContext& context, const std::string& id) {
  Catalogue& catalogue = context.music.catalogue();
  const AudioFile audio = context.music.Find(id, context.shutdown).entry.audio;
  Track track;
  track.audio_path = catalogue.AudioPath(audio);
  RequireInsideMusic(track.audio_path, context.config);
  const AudioReading reading = catalogue.ReadThrough(audio, context.shutdown);
  if (!reading.error.empty()) throw HttpError(http_status::kConflict, reading.error);
  track.duration_s = reading.duration_s;
  return track;
}

std::vector<Route> MusicRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/tracks", {"generated", "search", "offset", "limit"}, Bound(context, GetTracks)},
      {"GET", "/api/music", {"search", "state", "offset", "limit"}, Bound(context, GetMusic)},
      {"GET", "/api/music/track", {"id"}, Bound(context, GetMusicTrack)},
      {"GET", "/api/music/audio", {"id", "part"}, Bound(context, GetMusicAudio)},
      {"POST", "/api/music/edit", {}, Bound(context, PostMusicEdit)},
      {"POST", "/api/music/label", {}, Bound(context, PostMusicLabel)},
      {"POST", "/api/music/label/stop", {}, Bound(context, PostMusicLabelCancel)},
  };
}

}  // namespace tactus
