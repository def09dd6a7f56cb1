#include "harness/run/step.h"

#include <fmt/core.h>

#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/run/absences.h"
#include "harness/run/final_report.h"
#include "harness/run/given_parts.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/rescore.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/images.h"
#include "harness/store/models.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"
#include "harness/store/sql.h"
#include "harness/store/track_remarks.h"

namespace tactus {

Step::Step(Database& database, const ExperimentSpec& spec) : database_(database), stored_{spec, {}, {}, {}} {
  ReadGivenParts(database, stored_);
}

Step::Step(Database& database, ExperimentId id)
    : database_(database), id_(id), claim_(ClaimExperiment(database, FindExperiment(database, id).id)) {
  const ExperimentRow row = FindExperiment(database, id);  // again, now that nobody else can change it
  if (row.status == status::kFinished) throw InputError(fmt::format("experiment {} is already finished", id));
  if (IsCapture(row)) RequireWholeSound(database, id);
  stored_ = FindSetup(database, row);
  if (stored_.devices.empty()) ReadGivenParts(database, stored_);
  // A check keeps the labels of its baseline.
  if (!stored_.devices.empty() && !stored_.reference) RescoreToResume(database, row, stored_);
}

void Step::Prepare(std::unique_ptr<Runner> runner) {
  runner_ = std::move(runner);
  for (const std::string& id : ModelsOf(setup().spec)) LoadModel(database_, id);
  procedure_ = MakeProcedure(setup());
  plan_ = procedure_->plan();
  if (!setup().spec.model.empty()) plan_.title += ", with model " + setup().spec.model;
  play_s_ = runner_->Prepare(plan_);
}

ExperimentId Step::Begin(const std::string& origin) {
  if (!id_) {
    id_ = QueueExperiment(database_, setup().spec, origin);
    claim_ = ClaimExperiment(database_, *id_);
  }
  RecordAbsences(database_, *id_, ExpectedDevices(database_, *id_, stored_.devices), runner_->devices());
  if (stored_.devices.empty()) {
    // The runner may have found a model on the devices, and a later build of this program has another of its own.
    for (const std::string& id : ModelsOf(setup().spec)) KeepModel(database_, LoadModel(database_, id));
    SaveProvenance(database_, *id_, {setup().tracks, setup().devices, setup().settings}, plan_.title, plan_.plays);
    SaveTestedImages(database_, *id_, setup().images);
    // A check from the queue has its spec as it was given, without its baseline's conditions, and one that
    // measures devices as found lacks their model.
    if (setup().reference || setup().spec.model != stored_.spec.model)
      Sql(database_, "UPDATE experiments SET spec_json = ? WHERE id = ?", DumpJson(WithResolvedPaths(setup().spec)),
          *id_)
          .Execute();
    SaveTrackRemarks(database_, *id_, setup().remarks);
  }
  SetStatus(database_, *id_, status::kRunning);
  return *id_;
}

void Step::Finish(const SessionObserver& observer, const std::stop_token& stop) {
  const ExperimentRow row = FindExperiment(database_, *id_);
  const int done = row.plays + row.screening_plays;
  ProgressMeter meter({row.id, done, plan_.plays + plan_.screening_plays, 0, "", setup().terms.trials_are_cheap},
                      {plan_.plays - row.plays, MeanWindowSeconds(setup().tracks), play_s_}, observer.progress);
  runner_->Run(*procedure_, {row.id, meter, observer.live, stop});
  if (!HasValidTake(database_, row.id)) throw std::runtime_error("every play was invalid");
  SaveReport(database_, row.id, FinalReport(database_, row, setup(), *procedure_, StoredTakes(database_, row.id)));
  SetStatus(database_, row.id, status::kFinished);
}

void Step::EndEarly(const std::exception& error) {
  const bool was_stopped = dynamic_cast<const Interrupted*>(&error) != nullptr;
  const std::string_view ending = was_stopped ? status::kInterrupted : status::kFailed;
  try {
    SetStatus(database_, *id_, ending, was_stopped ? "" : error.what());
  } catch (const std::exception& also) {
    // The first error matters more, and an experiment left running reads as interrupted once its claim is gone.
    LogWarning(fmt::format("could not mark experiment {} as {}: {}", *id_, ending, also.what()));
  }
}

}  // namespace tactus
