#include "harness/service/job_queue.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/run/absences.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/message.h"
#include "harness/service/job_request.h"
#include "harness/service/job_run.h"
#include "harness/service/rig_wait.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

constexpr const char* kDaemonOrigin = "daemon";

std::deque<ExperimentId> UnfinishedJobs(Database& database) {
  std::deque<ExperimentId> ids;
  for (const std::string_view state : {status::kQueued, status::kInterrupted}) {
    ExperimentFilter filter;
    filter.origin = kDaemonOrigin;
    filter.status = state;
    for (const ExperimentRow& row : ListExperiments(database, filter).rows) ids.push_front(row.id);
  }
  return ids;
}

bool NeedsTheSpeaker(Database& database, ExperimentId id) {
  const ExperimentRow row = FindExperiment(database, id);
  try {
    return !row.capture_id && !IsVirtual(FindSetup(database, row).spec.rig);
  } catch (const std::exception&) {
    return false;  // a job that cannot be read fails in its turn, and must not keep the daemon from starting
  }
}

}  // namespace

void to_json(Json& json, const JobState& state) {
  json["id"] = state.progress.id;
  json["status"] = state.status;
  json["error"] = state.error;
  json["ahead"] = state.ahead;
  json["waiting_for"] = state.waiting_for;
  json["plays_done"] = state.progress.plays_done;
  json["plays_planned"] = state.progress.plays_planned;
  json["seconds_left"] = state.progress.seconds_left;
  json["track"] = state.progress.track_id;
  json["doing"] = state.progress.doing;
  json["share_done"] = state.progress.share_done;
}

JobQueue::JobQueue(Database& database, RigKeeper& rig, EventHub& events)
    : database_(database.path(), Database::Access::kWrite), rig_(rig), events_(events) {
  for (const ExperimentId id : UnfinishedJobs(database)) {
    SetStatus(database, id, status::kQueued);
    Enqueue(database, id);
  }
}

void JobQueue::Start() {
  worker_ = std::jthread([this](const std::stop_token& shutdown) { Work(shutdown); });
}

void JobQueue::Stop() { worker_ = std::jthread(); }

ExperimentId JobQueue::Submit(Database& database, const ExperimentSpec& spec, const std::string& title) {
  const std::lock_guard lock(mutex_);
  RequireRoom();
  WriteTransaction transaction(database);
  const ExperimentId id = QueueExperiment(database, spec, kDaemonOrigin, title);
  if (!IsVirtual(spec.rig)) ExpectDevices(database, id, DevicesMeantBy(WithResolvedPaths(spec).rig));
  transaction.commit();
  Enqueue(database, id);
  return id;
}

void JobQueue::Resume(Database& database, ExperimentId id) {
  const std::lock_guard lock(mutex_);
  const std::string state = FindExperiment(database, id).status;
  if (IsPending(id) || state == status::kFinished || state == status::kRunning) {
    throw HttpError(http_status::kConflict, fmt::format("experiment {} is already {}", id, state));
  }
  RefuseOutsidePrograms(SpecOf(FindExperiment(database, id)));
  RequireRoom();
  SetOrigin(database, id, kDaemonOrigin);
  SetStatus(database, id, status::kQueued);
  unstored_failures_.erase(id);
  Enqueue(database, id);
}

void JobQueue::Cancel(Database& database, ExperimentId id) {
  std::unique_lock lock(mutex_);
  if (!IsPending(id)) {
    const std::string state = FindExperiment(database, id).status;
    const std::string_view advice = state == status::kRunning ? " outside the daemon; stop it there with Ctrl-C" : "";
    throw HttpError(http_status::kConflict, fmt::format("experiment {} is {}{}", id, state, advice));
  }
  const auto is_running = [&] { return running_ && running_->progress.id == id; };
  if (is_running()) {
    running_->cancelled = true;
    running_->stop.request_stop();
    changed_.wait(lock, [&] { return !is_running() || !running_->cancelled; });
  } else {
    SetStatus(database, id, status::kCancelled);
    std::erase(waiting_, id);
    live_.erase(id);
    Announce(id);
  }
}

JobState JobQueue::StateOf(Database& database, ExperimentId id) const {
  const std::lock_guard lock(mutex_);
  if (running_ && running_->progress.id == id) return StateOfRunningJob();
  const ExperimentRow row = FindExperiment(database, id);
  const int plays = row.plays + row.screening_plays;
  JobState state{
      row.status, row.error, 0, {id, plays, std::max(plays, row.planned_plays + row.screening_plays), 0, ""}};
  if (const auto place = std::ranges::find(waiting_, id); place != waiting_.end()) {
    state.ahead = static_cast<int>(place - waiting_.begin()) + (running_ ? 1 : 0);
  } else if (unstored_failures_.contains(id)) {
    state.status = status::kFailed;
    state.error = unstored_failures_.at(id);
  }
  return state;
}

std::vector<ExperimentId> JobQueue::Pending() const {
  const std::lock_guard lock(mutex_);
  std::vector<ExperimentId> ids(waiting_.begin(), waiting_.end());
  if (running_) ids.insert(ids.begin(), running_->progress.id);
  return ids;
}

std::map<ExperimentId, std::string> JobQueue::UnstoredFailures() const {
  const std::lock_guard lock(mutex_);
  return unstored_failures_;
}

void JobQueue::Work(const std::stop_token& shutdown) {
  while (const std::optional<ExperimentId> id = TakeNext(shutdown)) {
    std::stop_source stop = running_->stop;
    const std::stop_callback on_shutdown(shutdown, [&stop] { stop.request_stop(); });
    Conclude(*id, RunJob(*id, stop.get_token()));
  }
}

std::optional<ExperimentId> JobQueue::TakeNext(const std::stop_token& shutdown) {
  std::unique_lock lock(mutex_);
  while (!shutdown.stop_requested()) {
    StoreFailures();
    // While the disk takes no writes, the jobs behind would only fail in turn.
    if (unstored_failures_.empty() && !waiting_.empty()) {
      running_ = RunningJob{{waiting_.front(), 0, 0, 0, ""}};
      live_.erase(waiting_.front());
      waiting_.pop_front();
      return running_->progress.id;
    }
    changed_.wait_for(lock, shutdown, std::chrono::seconds(2),
                      [this] { return unstored_failures_.empty() && !waiting_.empty(); });
  }
  return std::nullopt;
}

JobState JobQueue::StateOfRunningJob() const {
  const std::string_view state = running_->waiting_for.empty() ? status::kRunning : status::kQueued;
  return {std::string(state), "", 0, running_->progress, running_->waiting_for};
}

std::optional<std::string> JobQueue::RunJob(ExperimentId id, const std::stop_token& stop) {
  const auto on_progress = [this](const Progress& progress) {
    const std::lock_guard lock(mutex_);
    running_->progress = progress;
    if (progress.can_step_aside && !waiting_.empty() && live_.contains(waiting_.front())) {
      running_->steps_aside = true;
      running_->stop.request_stop();
    }
    events_.Publish("progress", DumpJson(StateOfRunningJob()));
  };
  const auto on_waiting = [this](const std::string& awaited) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(running_->waiting_for, awaited) == awaited) return;
    events_.Publish("progress", DumpJson(StateOfRunningJob()));
  };
  const auto on_sample = [this](const LiveSample& sample) { rig_.PublishSample(sample); };
  try {
    RunJobToEnd(database_, rig_, id, {{on_progress, on_sample}, on_waiting}, stop);
  } catch (const Interrupted&) {
    LogInfo(fmt::format("Experiment {} has stopped; its plays are kept.", id));
  } catch (const std::exception& error) {
    LogError(fmt::format("experiment {} failed: {}", id, error.what()));
    return error.what();
  }
  return std::nullopt;
}

void JobQueue::Conclude(ExperimentId id, std::optional<std::string> error) {
  const std::lock_guard lock(mutex_);
  try {
    // Another process may have resumed it while it waited, and then its state is not ours to change.
    const std::string state = FindExperiment(database_, id).status;
    if (state == status::kFinished || state == status::kRunning) {
      error.reset();
    } else if (running_->cancelled && !error) {
      SetStatus(database_, id, status::kCancelled);
    } else if (running_->steps_aside && !error) {
      WaitBehindLiveJobs(id);
    }
  } catch (const std::exception& also) {
    if (!error) error = also.what();
  }
  if (error) unstored_failures_[id] = *error;
  StoreFailures();
  running_.reset();
  Announce(id);
}

void JobQueue::StoreFailures() {
  std::erase_if(unstored_failures_, [this](const auto& failure) {
    try {
      SetStatus(database_, failure.first, status::kFailed, failure.second);
      return true;
    } catch (const std::exception&) {
      return false;
    }
  });
}

void JobQueue::Enqueue(Database& database, ExperimentId id) {
  if (NeedsTheSpeaker(database, id)) live_.insert(id);
  waiting_.push_back(id);
  Announce(id);
}

void JobQueue::WaitBehindLiveJobs(ExperimentId id) {
  SetStatus(database_, id, status::kQueued);
  waiting_.insert(std::ranges::find_if(waiting_, [this](ExperimentId other) { return !live_.contains(other); }), id);
}

void JobQueue::RequireRoom() const {
  if (waiting_.size() < kMaxQueuedJobs) return;
  throw HttpError(http_status::kTooManyRequests, fmt::format("the queue is full: {} jobs wait", kMaxQueuedJobs));
}

bool JobQueue::IsPending(ExperimentId id) const {
  return (running_ && running_->progress.id == id) || std::ranges::count(waiting_, id) > 0;
}

void JobQueue::Announce(ExperimentId id) {
  events_.Publish("experiment", fmt::format("{{\"id\":{}}}", id));
  changed_.notify_all();
}

}  // namespace tactus
