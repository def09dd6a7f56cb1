#include "harness/promotion/validation_plan.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/base/random.h"
#include "harness/experiment/contest/follow_up.h"
#include "harness/library/catalogue/catalogue.h"
#include "harness/library/patterns/built_in.h"
#include "harness/promotion/live_check.h"
#include "harness/promotion/picking.h"

namespace tactus {
namespace {

constexpr size_t kFewestUnheard = 5;
constexpr size_t kUsualUnheard = 50;  // or as many as chose the pick
constexpr size_t kMostBeatless = 5;
constexpr double kLongestTrackS = 3600;

// A library's tracks in a seeded order, each read only when its turn comes, and never decoded.
class UnheardSearch {
 public:
  UnheardSearch(const ValidationRequest& request, const Objective& objective, size_t wanted)
      : heard_(request.heard), objective_(objective), wanted_(wanted) {}

  void Offer(const Track& track) {
    if (ids_.size() < wanted_ && objective_.CanScore(track) && !HasHeard(heard_, track)) ids_.push_back(track.id);
  }

  void Search(const LibraryOptions& library, const std::vector<Track>& played, uint64_t seed) {
    const double start_s = library.start_s.value_or(0);
    if (library.music_dir.empty()) {
      for (const std::string& id : BuiltInPatternIds()) {
        Track track = BuiltInTrack(id);
        track.window = {start_s, std::min(track.duration_s, start_s + library.duration_s.value_or(kLongestTrackS))};
        if (track.window.duration_s() > 0) Offer(track);
      }
      return;
    }
    Catalogue catalogue(library.music_dir, library.labels_dir);
    catalogue.Refresh();
    std::vector<AudioFile> files = catalogue.Files();
    Random(SubSeed(seed, "unheard")).Shuffle(files);
    std::set<std::string> offered;
    for (const AudioFile& file : files) {
      if (ids_.size() == wanted_) break;
      Track track;
      track.id = file.id;
      track.audio_path = std::filesystem::absolute(catalogue.AudioPath(file));
      if (std::ranges::count(played, track.audio_path, &Track::audio_path) > 0) continue;
      track.window = {start_s, start_s + library.duration_s.value_or(kLongestTrackS)};
      if (ReadLightly(catalogue, file, track) && offered.insert(track.sound).second) Offer(track);
    }
  }

  const std::vector<std::string>& ids() const { return ids_; }

 private:
  static bool ReadLightly(Catalogue& catalogue, const AudioFile& file, Track& track) {
    const CatalogueEntry entry = catalogue.Glance(file, {});
    if (!WhyLeftOut(entry, catalogue.Summarise(entry)).empty()) return false;
    try {
      track.labels = catalogue.ReadLabels(entry);
      track.audio_hash = HashFile(track.audio_path);
      track.sound = entry.known.sound;
      return entry.known.error.empty();
    } catch (const InputError&) {
      return false;  // one bad file must not stand in the way; `music check` names it
    }
  }

  std::set<std::string> heard_;
  Objective objective_;
  size_t wanted_;
  std::vector<std::string> ids_;
};

// Those with which a comparison would find the pick's gain four times in five, were it as large as it looked.
size_t TracksToConfirm(const ExperimentReport& report, size_t otherwise) {
  const auto* findings = std::get_if<SweepFindings>(&report.findings);
  if (findings == nullptr) return otherwise;
  size_t fewest = otherwise;
  for (const SweepResult& sweep : findings->sweeps) {
    const auto winner =
        std::ranges::find_if(sweep.values, [&](const SweptValue& value) { return value.value == sweep.winner; });
    const auto reference = std::ranges::find_if(sweep.values, &SweptValue::is_default);
    if (winner == sweep.values.end() || winner == reference) continue;
    std::vector<double> gains;
    for (size_t track = 0; track < winner->by_track.size(); ++track) {
      if (winner->by_track[track] && reference->by_track[track])
        gains.push_back(*winner->by_track[track] - *reference->by_track[track]);
    }
    const Estimate gain = EstimateMean(gains, kScoreResolution);
    if (gain.mean > 0) fewest = std::min(fewest, TracksNeeded(gain.mean, gain.deviation, kAlpha));
  }
  return fewest;
}

// They had no say in the choice, and without them phantom beats would go unguarded.
void AddBeatlessTracks(const Setup& setup, std::vector<std::string>& ids) {
  const size_t most = ids.size() + kMostBeatless;
  for (const Track& track : setup.tracks) {
    if (ids.size() < most && track.labels.beats_labelled && track.labels.beats_s.empty() &&
        std::ranges::count(ids, track.id) == 0)
      ids.push_back(track.id);
  }
}

// The experiment's own model is part of the candidate, and not of the reference.
ExperimentSpec ComparisonWithDefaults(ExperimentSpec source, const Objective& objective,
                                      const ValidationRequest& request) {
  source.model.clear();
  return ComparisonSpec(source, objective, request.reference, request.candidate);
}

}  // namespace

std::optional<ExperimentSpec> ValidationSpec(Database& database, const StoredExperiment& experiment,
                                             const ValidationRequest& request) {
  const Setup& setup = experiment.setup;
  const Objective& objective = ObjectiveOf(request.objective);
  const bool has_other_music = !request.music_dir.empty();
  // A handful of new tracks would fail a true winner that its own tracks can vouch for.
  const bool has_choice = request.may_reuse_tracks && !has_other_music;
  const size_t enough =
      std::max(kFewestUnheard, has_choice ? TracksToConfirm(*experiment.report, setup.tracks.size() / 2) : 0);
  const size_t wanted = std::max(kUsualUnheard, setup.tracks.size());
  const auto comparison_on = [&](const ExperimentSpec& source, std::vector<std::string> ids) {
    ExperimentSpec spec = ComparisonWithDefaults(source, objective, request);
    ++spec.rig.seed;
    if (!has_other_music) AddBeatlessTracks(setup, ids);
    std::ranges::sort(ids);
    if (spec.library.sample) spec.library.sample = ids.size();
    spec.library.track_ids = std::move(ids);
    return WithResolvedPaths(spec);
  };

  // The rest of a capture costs no plays.
  const std::optional<Setup> capture = CaptureBehind(database, experiment);
  const ExperimentSpec same_rig = capture ? ReplayAgain(experiment) : setup.spec;
  if (InfoOf(setup.spec.kind).learns && !has_other_music) {
    // The model has learnt every other track of its library.
    std::vector<std::string> held_back(setup.tracks.size());
    std::ranges::transform(setup.tracks, held_back.begin(), &Track::id);
    return comparison_on(same_rig, std::move(held_back));
  }
  if (capture && !has_other_music) {
    UnheardSearch search(request, objective, wanted);
    for (const Track& track : capture->tracks) search.Offer(track);
    if (search.ids().size() >= enough) return comparison_on(same_rig, search.ids());
  }

  ExperimentSpec live = capture ? capture->spec : setup.spec;
  live.replay = capture.has_value();
  if (has_other_music) {
    live.library.music_dir = request.music_dir;
    live.library.labels_dir.clear();
  }
  UnheardSearch search(request, objective, wanted);
  // A capture may have been carried here without its music.
  std::error_code unreadable;
  if (has_other_music || live.library.music_dir.empty() ||
      std::filesystem::is_directory(live.library.music_dir, unreadable)) {
    search.Search(live.library, setup.tracks, setup.spec.rig.seed);
  }
  if (search.ids().size() >= enough) return comparison_on(live, search.ids());
  if (!request.may_reuse_tracks) return std::nullopt;
  ExperimentSpec spec = ComparisonWithDefaults(same_rig, objective, request);
  ++spec.rig.seed;
  return spec;
}

std::optional<ExperimentId> FindSameExperiment(Database& database, const ExperimentSpec& spec, ExperimentId earlier) {
  ExperimentFilter filter;
  filter.kind = NameOf(spec.kind);
  filter.status = status::kFinished;
  const Json wanted = WithResolvedPaths(spec);
  for (const ExperimentRow& row : ListExperiments(database, filter).rows) {
    if (row.id > earlier && Json(SpecOf(row)) == wanted) return row.id;
  }
  return std::nullopt;
}

}  // namespace tactus
