#pragma once

#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/score/statistics/estimate.h"
#include "harness/store/experiments.h"

namespace tactus {

// Two stored results on the same captured takes, as of two builds of the firmware.
struct ReplayComparison {
  struct Side {
    ExperimentId id = 0;
    std::string build;
    std::string settings;
    double f1 = 0;
  };
  struct TrackScores {
    std::string id;
    double a = 0;
    double b = 0;
  };

  ExperimentId capture = 0;
  bool simulated = false;
  Side a;
  Side b;
  std::vector<TrackScores> tracks;  // F1, over the takes that both have
  double chance_f1 = 0;
  Estimate gain;        // of b over a
  std::string verdict;  // "a", "b" or "none"
  std::string summary;
};

// Each is a finished replay of one configuration, or the capture itself. Throws InputError if they cannot be paired.
ReplayComparison CompareReplays(Database& database, ExperimentId a, ExperimentId b);

void to_json(Json& json, const ReplayComparison& comparison);

}  // namespace tactus
