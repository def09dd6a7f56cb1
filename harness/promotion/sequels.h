#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/experiment/spec.h"
#include "harness/store/experiments.h"

// What has become of an experiment's pick since.

namespace tactus {

// A later experiment that asks what the validation would ask, on whatever music.
struct ValidationRun {
  ExperimentId experiment = 0;
  std::string status;
  std::string summary;
  bool won = false;
};

// Oldest first, since the first result stands. A live check may be made again, so one counts only until it has ended.
std::vector<ValidationRun> FindValidationRuns(Database& database, const ExperimentRow& row,
                                              const ExperimentSpec& validation);

// The latest promotion that was made from the experiment or from one of those runs.
std::optional<int64_t> FindPromotionFrom(Database& database, ExperimentId id, const std::vector<ValidationRun>& runs);

}  // namespace tactus
