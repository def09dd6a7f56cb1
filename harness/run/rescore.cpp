#include "harness/run/rescore.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/library/follow_tracks.h"
#include "harness/run/final_report.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"
#include "harness/store/sql.h"
#include "harness/store/track_remarks.h"

namespace tactus {
namespace {

bool SameScores(const Scores& a, const Scores& b) {
  return std::ranges::all_of(kScoreFields, [&](const ScoreField& field) { return a.*field.value == b.*field.value; });
}

Relabelling Relabel(Setup& setup, bool must_find_all) {
  Relabelling relabelling = RelabelTracks(setup.tracks, setup.spec.library, must_find_all);
  if (std::ranges::all_of(setup.tracks, &Track::rejected))
    throw InputError("the labels of all its tracks have been rejected, so nothing is left to score");
  return relabelling;
}

// Returns the number of takes whose scores changed.
int ScoreAgain(Database& database, const ExperimentRow& row, const Setup& setup, const Relabelling& relabelling) {
  const ExperimentId id = row.id;
  // Scored before the write lock is taken, so that a sweep in another process is not held up.
  std::vector<Take> takes;
  std::vector<size_t> changed;
  for (int play = 1; play <= row.plays + row.screening_plays; ++play) {
    for (RecordedTake& recorded : LoadPlay(database, id, play)) {
      Take& take = recorded.take;
      const Track& track = setup.tracks.at(take.trial.track);
      const Scores scores =
          take.valid() && !track.rejected() ? ScoreEvents(track.labels, track.window, recorded.events) : Scores();
      if (!SameScores(scores, take.scores)) changed.push_back(takes.size());
      take.scores = scores;
      takes.push_back(std::move(take));
    }
  }
  const bool has_report = row.status == status::kFinished;
  const TakeList rescored = TakeList(takes).WithEvents(StoredEvents(database, id));
  const Json report = has_report ? Json(FinalReport(database, row, setup, *MakeProcedure(setup), rescored)) : Json();

  WriteTransaction transaction(database);
  ReplaceLabels(database, id, setup.tracks, DumpJson(WithResolvedPaths(setup.spec)));
  for (const size_t index : changed) ReplaceScores(database, id, takes[index]);
  if (has_report) SaveReport(database, id, report);
  SaveTrackRemarks(database, id, relabelling.After(LoadTrackRemarks(database, id), setup.tracks));
  transaction.commit();
  return static_cast<int>(changed.size());
}

}  // namespace

Rescored Rescore(Database& database, ExperimentId id, const std::string& labels_dir) {
  Setup setup = LoadSetup(database, id);
  if (setup.spec.listen_s) throw InputError(fmt::format("nothing was played in capture {}, so it has no scores", id));
  const FileDescriptor claim = ClaimExperiment(database, id);
  if (!labels_dir.empty()) setup.spec.library.labels_dir = labels_dir;
  const Relabelling relabelling = Relabel(setup, !labels_dir.empty());
  return {relabelling.changed, ScoreAgain(database, FindExperiment(database, id), setup, relabelling)};
}

void RescoreToResume(Database& database, const ExperimentRow& row, Setup& setup) {
  if (setup.spec.listen_s) return;
  const Relabelling relabelling = Relabel(setup, false);
  if (relabelling.changes_scores) ScoreAgain(database, row, setup, relabelling);
}

}  // namespace tactus
