#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <string>

#include "harness/device/fault.h"
#include "harness/rig/candidate.h"
#include "harness/score/scores.h"

namespace tactus {

// One measurement that an experiment wants: this candidate on this track. Equal trials are the same measurement.
struct Trial {
  std::string stage;  // names a part of the experiment: the swept setting, "search", "validate"
  Candidate candidate;
  size_t track = 0;  // index into the experiment's tracks
  int repeat = 0;
  // The device at this position, counted round the devices that are alive, makes the measurement.
  size_t device_slot = 0;

  auto operator<=>(const Trial&) const = default;
};

// One device's attempt at a trial.
struct Take {
  Trial trial;
  int play = 0;  // from 1 within the experiment
  std::string device_id;
  bool simulated = false;
  Fault fault;  // with one, its scores are empty
  Scores scores;
  std::map<std::string, double> conditions;  // see RawTake

  bool valid() const { return !fault; }
};

}  // namespace tactus
