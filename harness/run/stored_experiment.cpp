#include "harness/run/stored_experiment.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/run/check_baseline.h"
#include "harness/run/learn/venue.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/store/images.h"
#include "harness/store/lessons.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"

namespace tactus {
namespace {

// Stopping when the figures look good would void the error rate, so an unfinished experiment gives no verdict.
ExperimentReport InterimReport(const Setup& setup, const TakeList& takes, const ExperimentRow& row) {
  ExperimentReport report = MakeProcedure(setup)->Report(takes);
  report.verdict = {{},
                    fmt::format("No verdict: {} of at most {} {}plays are done.", row.plays, row.planned_plays,
                                row.capture_id ? "replayed " : "")};
  if (const Training& training = setup.training; !training.curve.empty() && training.model_id.empty())
    report.verdict.summary =
        fmt::format("No verdict: {} of {} steps are learnt.", training.curve.back().step, training.steps);
  report.best.reset();
  return report;
}

}  // namespace

ExperimentId QueueExperiment(Database& database, const ExperimentSpec& spec, const std::string& origin,
                             const std::string& title) {
  ExperimentRow row;
  row.kind = NameOf(spec.kind);
  row.origin = origin;
  row.title = title;
  row.simulated = IsVirtual(spec.rig);
  row.spec_json = DumpJson(WithResolvedPaths(WithListeningAsNoise(database, spec)));
  return AddExperiment(database, row);
}

bool IsCapture(const ExperimentRow& row) { return row.kind == NameOf(Kind::kCapture); }

ExperimentSpec SpecOf(const ExperimentRow& row) {
  return ParseJson(row.spec_json, "stored spec").get<ExperimentSpec>();
}

Setup FindSetup(Database& database, const ExperimentRow& row) {
  Provenance found = LoadProvenance(database, row.id).value_or(Provenance());
  Setup setup{SpecOf(row), std::move(found.tracks), std::move(found.devices), std::move(found.settings)};
  if (IsReplay(setup.spec)) setup.terms = ReplayTerms();
  setup.images = LoadTestedImages(database, row.id);
  if (!setup.devices.empty() && !setup.spec.baseline.empty()) setup.reference = LoadReference(database, setup.spec);
  if (const auto training = FindTrainingJson(database, row.id))
    ParseJson(*training, "stored training").get_to(setup.training);
  return setup;
}

Setup LoadSetup(Database& database, ExperimentId id) {
  Setup setup = FindSetup(database, FindExperiment(database, id));
  if (setup.devices.empty()) throw InputError(fmt::format("experiment {} has not started", id));
  return setup;
}

TakeList StoredTakes(Database& database, ExperimentId id) {
  return TakeList([&database, id](const std::optional<std::string>& stage, const TakeList::Visitor& visit) {
           VisitTakes(database, id, {.stage = stage}, visit);
         })
      .WithEvents(StoredEvents(database, id));
}

TakeList::EventsReader StoredEvents(Database& database, ExperimentId id) {
  return [&database, id](int play) {
    std::map<std::string, Events> events;
    for (RecordedTake& recorded : LoadPlay(database, id, play))
      events[recorded.take.device_id] = std::move(recorded.events);
    return events;
  };
}

StoredExperiment LoadExperiment(Database& database, ExperimentId id) {
  StoredExperiment experiment;
  experiment.row = FindExperiment(database, id);
  experiment.setup = FindSetup(database, experiment.row);
  if (const std::optional<ExperimentId> capture = experiment.row.capture_id) {
    const std::string& build = experiment.setup.devices.front().build;
    experiment.captured_build = build;
    for (const DeviceInfo& device : LoadSetup(database, *capture).devices) {
      if (device.build != build) experiment.captured_build = device.build;
    }
  }
  if (experiment.is_finished()) {
    experiment.report = ReportFromJson(experiment.setup.spec.kind, LoadReport(database, id));
  } else if (experiment.row.plays + experiment.row.screening_plays > 0 || !experiment.setup.training.curve.empty()) {
    experiment.report = InterimReport(experiment.setup, StoredTakes(database, id), experiment.row);
  }
  return experiment;
}

}  // namespace tactus
