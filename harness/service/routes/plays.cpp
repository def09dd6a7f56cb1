#include <fmt/core.h>

#include <algorithm>

#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/labels/intervals.h"
#include "harness/report/documents.h"
#include "harness/report/take_context.h"
#include "harness/run/stored_experiment.h"
#include "harness/score/matching.h"
#include "harness/service/http/responses.h"
#include "harness/service/music/music_keeper.h"
#include "harness/service/routes/requested_play.h"
#include "harness/service/routes/track_audio.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

// The very matching that gave the take its F1.
Json MatchingJson(const Track& track, const Events& events) {
  const std::vector<double> all_beats_s = SortedBeatTimes(events);
  const double from_s = track.window.start_s + kUnscoredLeadS;
  const std::span<const double> labels_s = TimesBetween(track.labels.beats_s, from_s, track.window.end_s);
  const std::span<const double> beats_s = TimesBetween(all_beats_s, from_s, track.window.end_s);

  std::vector<double> hits_s;
  std::vector<double> found_labels_s;
  for (const EventMatch& match : MatchEvents(labels_s, beats_s)) {
    hits_s.push_back(beats_s[match.event]);
    found_labels_s.push_back(labels_s[match.label]);
  }
  std::vector<double> false_s;
  std::vector<double> misses_s;
  std::ranges::set_difference(beats_s, hits_s, std::back_inserter(false_s));
  std::ranges::set_difference(labels_s, found_labels_s, std::back_inserter(misses_s));
  return {{"scored_from_s", from_s}, {"hits_s", hits_s}, {"false_s", false_s}, {"misses_s", misses_s}};
}

HttpResponse GetPlay(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const RequestedPlay play = FindRequestedPlay(database, call);
  Json document = PlayDocument(database, play.experiment, play.number);
  for (size_t i = 0; i < play.takes.size(); ++i) {
    document["takes"][i]["matching"] = MatchingJson(play.track, play.takes[i].events);
  }
  AddTakeContexts(database, play.experiment, play.takes, document["takes"]);
  return JsonResponse(document);
}

HttpResponse GetPlayAudio(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  return WindowAudioResponse(WithOwnAudio(FindRequestedPlay(database, call).track, context, call.request.abandoned));
}

}  // namespace

RequestedPlay FindRequestedPlay(Database& database, const RouteCall& call) {
  const ExperimentRow row = RequestedExperiment(database, call);
  const int64_t number = call.numbers.at("play");
  if (number < 1 || number > row.plays + row.screening_plays) {
    throw HttpError(http_status::kNotFound, fmt::format("experiment {} has no play {}", row.id, number));
  }
  RequestedPlay play{row.id, static_cast<int>(number), LoadPlay(database, row.id, static_cast<int>(number)), {}};
  play.track = LoadSetup(database, row.id).tracks.at(play.takes.front().take.trial.track);
  return play;
}

Track WithOwnAudio(Track track, const RouteContext& context, const std::stop_token& stop) {
  if (track.audio_path.empty()) return track;
  RequireInsideMusic(track.audio_path, context.config);
  if (std::filesystem::is_regular_file(track.audio_path) && HashFile(track.audio_path) == track.audio_hash)
    return track;
  const std::vector<AudioFile> files =
      track.sound.empty() ? std::vector<AudioFile>() : context.music.FilesWith(track.sound, stop);
  if (files.empty())
    throw HttpError(http_status::kNotFound, "this track's audio has been changed or removed since it was played");
  track.audio_path = context.music.catalogue().AudioPath(files.front());
  RequireInsideMusic(track.audio_path, context.config);
  return track;
}

std::vector<Route> PlayRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/experiments/{id}/plays/{play}", {}, Bound(context, GetPlay)},
      {"GET", "/api/experiments/{id}/plays/{play}/audio", {}, Bound(context, GetPlayAudio)},
  };
}

}  // namespace tactus
