#pragma once

#include <functional>
#include <stop_token>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/run/progress.h"
#include "harness/store/experiments.h"

namespace tactus {

// A stored experiment, while it runs.
struct RunContext {
  ExperimentId id;
  ProgressMeter& meter;
  std::function<void(const LiveSample&)> live;  // may be empty
  std::stop_token stop;
};

// One way to get an experiment's takes: by playing to a rig, or by replaying a capture. Each is made from a stored
// setup, which for an experiment that has not begun is the spec alone, and throws InputError for whatever is wrong.
class Runner {
 public:
  virtual ~Runner() = default;

  // With the runner's terms.
  virtual const Setup& setup() const = 0;
  // Those that it has now. A resumed experiment may have begun with more.
  virtual const std::vector<DeviceInfo>& devices() const = 0;
  // Gets ready for the plan, and adds its costs to it. Returns about how long each of its plays will take.
  virtual double Prepare(Plan& plan) = 0;
  // Stores every take, and makes none again that is stored.
  virtual void Run(const Procedure& procedure, const RunContext& context) = 0;
};

}  // namespace tactus
