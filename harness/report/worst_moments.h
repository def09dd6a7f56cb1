#pragma once

#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/run/stored_experiment.h"

namespace tactus {

// A stretch of a long recording in which the devices did badly. The counts are means over its takes.
struct WorstMoment {
  std::string track;
  Window window;  // from the start of the recording
  double f1 = 0;
  double misses = 0;
  double false_beats = 0;
  int play = 0;  // one in which it can be heard
};

// The worst first, and no two side by side. There are none unless one configuration was measured on a long recording.
std::vector<WorstMoment> FindWorstMoments(Database& database, const StoredExperiment& experiment);

std::string WorstMomentsText(const std::vector<WorstMoment>& moments);
void to_json(Json& json, const WorstMoment& moment);

}  // namespace tactus
