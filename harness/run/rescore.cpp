#include "harness/run/rescore.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/labels/labels.h"
#include "harness/run/final_report.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

// Returns the ids of the tracks whose labels changed.
std::vector<std::string> Relabel(Setup& setup, bool must_find_all) {
  const std::string& folder = setup.spec.library.labels_dir;
  const bool folder_is_gone = !must_find_all && !folder.empty() && !std::filesystem::is_directory(folder);
  std::vector<std::string> changed;
  size_t kept = 0;
  for (Track& track : setup.tracks) {
    std::optional<Labels> labels = folder_is_gone ? std::nullopt : FindLabels(track, folder);
    if (!labels && must_find_all) throw InputError(fmt::format("{}: there are no labels for {}", folder, track.id));
    kept += labels ? 0 : 1;
    if (labels) track.labels.origin = labels->origin;
    if (!labels || HashLabels(*labels) == track.labels_hash) continue;
    track.labels_hash = HashLabels(*labels);
    track.labels = std::move(*labels);
    changed.push_back(track.id);
  }
  if (kept > 0)
    LogWarning(fmt::format("the label files of {} are gone; using the stored labels", Count(kept, "track")));
  return changed;
}

bool SameScores(const Scores& a, const Scores& b) {
  return std::ranges::all_of(kScoreFields, [&](const ScoreField& field) { return a.*field.value == b.*field.value; });
}

}  // namespace

Rescored Rescore(Database& database, ExperimentId id, const std::string& labels_dir) {
  Setup setup = LoadSetup(database, id);
  if (setup.spec.listen_s) throw InputError(fmt::format("nothing was played in capture {}, so it has no scores", id));
  const FileDescriptor claim = ClaimExperiment(database, id);
  const ExperimentRow row = FindExperiment(database, id);
  if (!labels_dir.empty()) setup.spec.library.labels_dir = labels_dir;
  Rescored rescored{Relabel(setup, !labels_dir.empty())};

  // Scored before the write lock is taken, so that a sweep in another process is not held up.
  std::vector<Take> takes;
  std::vector<size_t> changed;
  for (int play = 1; play <= row.plays + row.screening_plays; ++play) {
    for (RecordedTake& recorded : LoadPlay(database, id, play)) {
      Take& take = recorded.take;
      const Track& track = setup.tracks.at(take.trial.track);
      const Scores scores = take.valid() ? ScoreEvents(track.labels, track.window, recorded.events) : Scores();
      if (!SameScores(scores, take.scores)) changed.push_back(takes.size());
      take.scores = scores;
      takes.push_back(std::move(take));
    }
  }
  const bool has_report = row.status == status::kFinished;
  const Json report = has_report ? Json(FinalReport(database, row, setup, *MakeProcedure(setup), takes)) : Json();

  WriteTransaction transaction(database);
  ReplaceLabels(database, id, setup.tracks, DumpJson(WithResolvedPaths(setup.spec)));
  for (const size_t index : changed) ReplaceScores(database, id, takes[index]);
  if (has_report) SaveReport(database, id, report);
  transaction.commit();
  rescored.changed_takes = static_cast<int>(changed.size());
  return rescored;
}

}  // namespace tactus
