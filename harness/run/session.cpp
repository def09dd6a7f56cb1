#include "harness/run/session.h"

#include <fmt/core.h>

#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/device/link/virtual_port.h"
#include "harness/experiment/contest/candidates.h"
#include "harness/run/learn/learning_runner.h"
#include "harness/run/learn/venue.h"
#include "harness/run/live/live_runner.h"
#include "harness/run/replay/replay_runner.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/sql.h"

namespace tactus {

Session::Session(Database& database, const ExperimentSpec& spec, const std::stop_token& stop)
    : database_(database), experiment_(database, WithListeningAsNoise(database, spec)) {
  Open({}, stop);
}

Session::Session(Database& database, ExperimentId id, const std::vector<std::string>& ports,
                 const std::stop_token& stop)
    : database_(database), experiment_(database, id), capture_id_(FindExperiment(database, id).capture_id) {
  Open(ports, stop);
}

void Session::Open(const std::vector<std::string>& ports, const std::stop_token& stop) {
  const Setup& stored = experiment_.stored();
  if (InfoOf(stored.spec.kind).learns) return OpenLearning(stop);
  if (!IsReplay(stored.spec)) return OpenLive(experiment_, ports, stop);
  CheckReplayable(stored, capture_id_.value_or(0));
  if (!capture_id_ && !NamesCapture(stored.spec)) {
    OpenLive(capture_.emplace(database_, CaptureSpecFor(stored.spec)), {}, stop);
  } else if (capture_id_ && FindExperiment(database_, *capture_id_).status != status::kFinished) {
    OpenLive(capture_.emplace(database_, *capture_id_), ports, stop);
  } else {
    const ExperimentId named = capture_id_ ? *capture_id_ : ParseReplayPort(stored.spec.rig.ports[0]);
    capture_id_ = FindReplayableCapture(database_, named).id;
  }
  experiment_.Prepare(
      OpenReplayRunner(database_, stored, capture_ ? capture_->setup() : LoadSetup(database_, *capture_id_)));
}

void Session::OpenLearning(const std::stop_token& stop) {
  const Setup& stored = experiment_.stored();
  if (NamesCapture(stored.spec)) {
    capture_id_ = FindReplayableCapture(database_, ParseReplayPort(stored.spec.rig.ports[0])).id;
    CheckReplayable(stored, *capture_id_);
  }
  experiment_.Prepare(OpenLearningRunner(database_, stored, capture_id_, stop));
}

void Session::OpenLive(Step& step, const std::vector<std::string>& ports, const std::stop_token& stop) {
  Setup setup = step.stored();
  if (!ports.empty()) setup.spec.rig.ports = ports;
  step.Prepare(OpenLiveRunner(database_, std::move(setup), stop));
}

Plan Session::plan() const {
  Plan plan = experiment_.plan();
  if (!capture_) return plan;
  const Plan& first = capture_->plan();
  plan.capture_plays = first.plays;
  plan.estimated_s += first.estimated_s;
  plan.disk_bytes = first.disk_bytes;
  plan.steps.insert(plan.steps.begin(), "Capture each track once a repeat. All that follows is replayed from that.");
  plan.notes = Joined(std::move(plan.notes), first.notes);
  return plan;
}

ExperimentId Session::Run(const SessionObserver& observer, const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
  const ExperimentId id = Begin();
  try {
    if (capture_) FinishCapture(id, observer, stop);
    experiment_.Finish(observer, stop);
  } catch (const std::exception& error) {
    if (capture_) capture_->EndEarly(error);
    experiment_.EndEarly(error);
    throw;
  }
  return id;
}

ExperimentId Session::Begin() {
  WriteTransaction transaction(database_);
  const ExperimentId id = experiment_.Begin("cli");
  if (capture_) capture_id_ = capture_->Begin("replay");
  // A job in the queue has its spec as it was given, without the capture's repeats and music.
  if (capture_id_) SetCapture(database_, id, *capture_id_, DumpJson(WithResolvedPaths(experiment_.setup().spec)));
  transaction.commit();
  return id;
}

void Session::FinishCapture(ExperimentId id, const SessionObserver& observer, const std::stop_token& stop) {
  const auto as_part_of_the_whole = [&](Progress progress) {
    progress.id = id;
    progress.seconds_left += experiment_.plan().estimated_s;
    if (observer.progress) observer.progress(progress);
  };
  capture_->Finish({as_part_of_the_whole, observer.live}, stop);
  capture_.reset();  // the devices are free again
  LogInfo(fmt::format("Captured as experiment {0}; --ports replay:{0} uses it again. The speaker is no longer needed.",
                      *capture_id_));
}

}  // namespace tactus
