#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "harness/run/runner.h"

namespace tactus {

struct SessionObserver {
  // Both optional, and called from any thread. Progress comes once at the start, then after each stored play.
  std::function<void(const Progress&)> progress;
  std::function<void(const LiveSample&)> live;
};

// One experiment on one runner, from its spec to its stored report.
class Step {
 public:
  Step(Database& database, const ExperimentSpec& spec);
  // Claims one that is queued, or was cut short. Throws InputError.
  Step(Database& database, ExperimentId id);

  // What a runner is opened with.
  const Setup& stored() const { return stored_; }
  // Throws InputError for a spec that does not suit the runner's setup.
  void Prepare(std::unique_ptr<Runner> runner);
  const Setup& setup() const { return runner_->setup(); }
  const Plan& plan() const { return plan_; }

  // Stores it as running, with what it is measured with.
  ExperimentId Begin(const std::string& origin);
  // Makes the takes that are missing, and stores the report.
  void Finish(const SessionObserver& observer, const std::stop_token& stop);
  // Stores it as interrupted or failed, by the error.
  void EndEarly(const std::exception& error);

 private:
  Database& database_;
  std::optional<ExperimentId> id_;
  FileDescriptor claim_;
  Setup stored_;
  std::unique_ptr<Runner> runner_;
  std::unique_ptr<Procedure> procedure_;
  Plan plan_;
  double play_s_ = 0;  // estimated, on average
};

}  // namespace tactus
