#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "harness/run/session.h"
#include "harness/service/rig_keeper.h"

namespace tactus {

struct JobObserver {
  SessionObserver session;
  // What the job waits for, such as the speaker; empty once it goes on.
  std::function<void(const std::string&)> waiting;
};

// Plays a queued or interrupted experiment to its end. A real rig that is not there, or goes away, is waited for.
// Throws Interrupted after `stop`, and otherwise why the job has failed.
void RunJobToEnd(Database& database, RigKeeper& rig, ExperimentId id, const JobObserver& observer,
                 const std::stop_token& stop);

}  // namespace tactus
