#include "harness/run/final_report.h"

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/experiment/next_steps.h"
#include "harness/library/library.h"
#include "harness/run/stored_experiment.h"

namespace tactus {
namespace {

size_t TracksInLibrary(const Setup& played) {
  const LibraryOptions& library = played.spec.library;
  // A sample that came up short has all that a sample can use.
  if (library.track_ids.empty() && std::ssize(played.tracks) < library.sample.value_or(0)) return played.tracks.size();
  try {
    return std::max(CountUsableTracks(library), played.tracks.size());
  } catch (const InputError&) {
    return 0;  // a capture may have been carried here without its music
  }
}

MusicSupply SupplyFor(Database& database, const ExperimentRow& row, const Setup& setup) {
  if (!row.capture_id) return {TracksInLibrary(setup)};
  const Setup capture = LoadSetup(database, *row.capture_id);
  return {TracksInLibrary(capture), capture.tracks.size(), capture.spec.rig.ports};
}

}  // namespace

ExperimentReport FinalReport(Database& database, const ExperimentRow& row, const Setup& setup,
                             const Procedure& procedure, const TakeList& takes) {
  ExperimentReport report = procedure.Report(takes);
  if (!report.verdict.questions.empty()) PlanNextSteps(setup, SupplyFor(database, row, setup), report.verdict);
  return report;
}

}  // namespace tactus
