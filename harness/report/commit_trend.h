#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/check/findings.h"
#include "harness/store/experiments.h"

namespace tactus {

// The score by commit, from the checks against one baseline and against those that it was moved on to.
struct CommitTrend {
  struct Point {
    CheckFindings::Firmware firmware;
    ExperimentId experiment = 0;
    double score = 0;
    std::optional<bool> passed;  // empty for the first baseline itself
    bool fell = false;           // things got worse between the commit before and this one
  };

  ExperimentId baseline = 0;  // the first
  std::string name;           // of the latest, if it had one
  bool simulated = false;
  ObjectiveKind objective = ObjectiveKind::kBeatF1;
  std::optional<double> chance_f1;
  std::vector<Point> points;  // in the order of the commits; the latest check of each
};

// The latest first. Checks that changed a setting or the model are left out.
std::vector<CommitTrend> CommitTrends(Database& database);

void to_json(Json& json, const CommitTrend& trend);
std::string CommitTrendText(const CommitTrend& trend);

}  // namespace tactus
