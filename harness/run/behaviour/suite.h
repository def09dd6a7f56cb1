#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/rig/rig.h"
#include "harness/run/behaviour/scenarios.h"

namespace tactus {

struct BehaviourRow {
  Scenario scenario;
  std::vector<std::string> shortfalls;  // by tracker; empty for a pass
};

struct BehaviourReport {
  std::vector<std::string> trackers;
  std::vector<BehaviourRow> rows;
};

// Plays every scenario to one simulated device for each tracker: those named, or else all. `assignments` are
// "NAME=VALUE". Throws InputError for a wrong name, value or rig.
BehaviourReport RunBehaviourSuite(const RigOptions& rig, const std::vector<std::string>& trackers,
                                  const std::vector<std::string>& assignments, const std::stop_token& stop);

}  // namespace tactus
