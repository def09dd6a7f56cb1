#pragma once

#include <functional>
#include <memory>
#include <stop_token>

#include "harness/run/session.h"

namespace tactus {

// How the command line hands work to a running daemon, instead of fighting it for the rig.
class DaemonClient {
 public:
  virtual ~DaemonClient() = default;

  // These three throw InputError when the daemon refuses. Submit logs the plan's notes.
  virtual Plan Estimate(const ExperimentSpec& spec) = 0;
  virtual ExperimentId Submit(const ExperimentSpec& spec) = 0;
  virtual void Resume(ExperimentId id) = 0;

  // Returns when the experiment is no longer queued or running. After `stop` it cancels it and throws Interrupted.
  virtual void Follow(ExperimentId id, const std::function<void(const Progress&)>& progress,
                      const std::stop_token& stop) = 0;
};

// The daemon that serves this database. Null when none does, and when it may not read files of the experiment that this
// user may, as in a home folder. After `stop` its calls throw Interrupted.
std::unique_ptr<DaemonClient> FindDaemon(const Database& database, const ExperimentSpec& spec,
                                         const std::stop_token& stop);

// The same. But when the caller is to play in a daemon's place, it says why, and waits for the daemon's rig.
std::unique_ptr<DaemonClient> FindDaemonToRun(const Database& database, const ExperimentSpec& spec,
                                              const std::stop_token& stop);

}  // namespace tactus
