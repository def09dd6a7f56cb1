#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/run/step.h"

namespace tactus {

// An experiment that is ready to play: its music is read, its rig is open and its spec is checked against both. With
// --replay it is two steps: a capture, and the experiment on that.
// The constructors throw InputError for whatever is wrong, and store nothing.
class Session {
 public:
  Session(Database& database, const ExperimentSpec& spec, const std::stop_token& stop = {});
  // One that is queued, or was cut short: its stored plays are not played again. `ports` replaces the spec's,
  // for devices that have moved or died since.
  Session(Database& database, ExperimentId id, const std::vector<std::string>& ports = {},
          const std::stop_token& stop = {});

  // Of both steps.
  Plan plan() const;

  // Plays what is missing and stores the report. When it throws (Interrupted, after `stop`), the experiment is
  // stored as interrupted or failed, and can be resumed.
  ExperimentId Run(const SessionObserver& observer, const std::stop_token& stop);

 private:
  void Open(const std::vector<std::string>& ports, const std::stop_token& stop);
  void OpenLearning(const std::stop_token& stop);
  void OpenLive(Step& step, const std::vector<std::string>& ports, const std::stop_token& stop);
  ExperimentId Begin();
  void FinishCapture(ExperimentId id, const SessionObserver& observer, const std::stop_token& stop);

  Database& database_;
  Step experiment_;
  std::optional<ExperimentId> capture_id_;  // of a replay
  std::optional<Step> capture_;             // until it has finished
};

}  // namespace tactus
