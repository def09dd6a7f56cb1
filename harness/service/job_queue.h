#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "harness/run/session.h"
#include "harness/service/event_hub.h"
#include "harness/service/rig_keeper.h"

namespace tactus {

inline constexpr size_t kMaxQueuedJobs = 100;

struct JobState {
  std::string status;
  std::string error;
  int ahead = 0;  // jobs that run before it
  Progress progress;
  std::string waiting_for{};  // such as the speaker, while it is first in the queue
};

void to_json(Json& json, const JobState& state);

// Runs the daemon's experiments one at a time; a replay steps aside for live jobs that are next. The database is the
// durable queue: whatever was queued or cut short when a daemon stopped is taken up by the next. Each method takes its
// caller's own connection.
class JobQueue {
 public:
  JobQueue(Database& database, RigKeeper& rig, EventHub& events);

  void Start();
  // Leaves the running job interrupted, and so to be continued.
  void Stop();

  // These throw HttpError when the queue is full, or the experiment is in no state for it.
  ExperimentId Submit(Database& database, const ExperimentSpec& spec, const std::string& title);
  void Resume(Database& database, ExperimentId id);
  // Returns once the job has stopped.
  void Cancel(Database& database, ExperimentId id);

  JobState StateOf(Database& database, ExperimentId id) const;
  // The running job, then those that wait.
  std::vector<ExperimentId> Pending() const;
  // Failures that the database could not take, as on a full disk. They are stored as soon as it can.
  std::map<ExperimentId, std::string> UnstoredFailures() const;

 private:
  struct RunningJob {
    Progress progress;
    std::stop_source stop{};
    bool cancelled = false;
    bool steps_aside = false;
    std::string waiting_for{};
  };

  void Work(const std::stop_token& shutdown);
  std::optional<ExperimentId> TakeNext(const std::stop_token& shutdown);
  // The error, if it failed.
  std::optional<std::string> RunJob(ExperimentId id, const std::stop_token& stop);
  JobState StateOfRunningJob() const;
  void Conclude(ExperimentId id, std::optional<std::string> error);
  void StoreFailures();
  void Enqueue(Database& database, ExperimentId id);
  void WaitBehindLiveJobs(ExperimentId id);
  void RequireRoom() const;
  bool IsPending(ExperimentId id) const;
  void Announce(ExperimentId id);

  Database database_;  // the worker's
  RigKeeper& rig_;
  EventHub& events_;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<ExperimentId> waiting_;
  std::set<ExperimentId> live_;  // those of them that need the speaker
  std::optional<RunningJob> running_;
  std::map<ExperimentId, std::string> unstored_failures_;
  std::jthread worker_;
};

}  // namespace tactus
