#include "harness/promotion/live_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/base/text.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

constexpr double kLiveCheckTrackS = 20;

bool BearsOutReplay(Database& database, const ExperimentRow& row, const StoredExperiment& experiment,
                    const Candidate& winner) {
  const Setup setup = FindSetup(database, row);
  const Configuration played = WithDefaults(setup.settings, ParseAssignments(setup.settings, setup.spec.set));
  if (played != WithDefaults(experiment.setup.settings, winner.settings) || setup.spec.model != winner.model)
    return false;
  // A lost line says nothing of what a board computes, but each one must have been heard from, and on music.
  std::set<std::string> borne_out;
  for (const Take& take : LoadTakes(database, row.id)) {
    if (take.fault.kind == FaultKind::kReplay) return false;
    if (take.valid() && (take.scores.f1 || take.scores.onset_f1)) borne_out.insert(take.device_id);
  }
  return borne_out.size() == setup.devices.size();
}

}  // namespace

std::optional<Setup> CaptureBehind(Database& database, const StoredExperiment& experiment) {
  const std::optional<ExperimentId> id = experiment.row.capture_id;
  if (!id) return std::nullopt;
  return LoadSetup(database, *id);
}

ExperimentSpec ReplayAgain(const StoredExperiment& experiment) {
  ExperimentSpec spec = experiment.setup.spec;
  spec.rig.ports = {fmt::format("replay:{}", experiment.row.capture_id.value())};
  spec.replay = false;
  return spec;
}

bool NeedsLiveCheck(Database& database, const StoredExperiment& experiment, const Candidate& winner) {
  if (experiment.row.simulated || !IsReplay(experiment.setup.spec)) return false;
  ExperimentFilter filter;
  filter.kind = NameOf(Kind::kCapture);
  filter.status = status::kFinished;
  filter.simulated = false;
  return std::ranges::none_of(ListExperiments(database, filter).rows, [&](const ExperimentRow& row) {
    return BearsOutReplay(database, row, experiment, winner);
  });
}

ExperimentSpec LiveCheckSpec(Database& database, const StoredExperiment& experiment, const Candidate& winner) {
  const Setup capture = CaptureBehind(database, experiment).value_or(experiment.setup);
  ExperimentSpec spec;
  spec.kind = Kind::kCapture;
  spec.rig = capture.spec.rig;
  spec.set = Split(Describe(winner.settings), ',');
  if (winner.settings.empty()) spec.set.clear();
  spec.model = winner.model;
  // Whether a board computes as the replay does is the same question on any music, and the patterns are always at hand.
  spec.library.track_ids = {"full-mix", "tempo-change"};
  spec.library.duration_s = kLiveCheckTrackS;
  return spec;
}

}  // namespace tactus
