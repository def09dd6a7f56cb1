#pragma once

#include <string>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

namespace tactus {

struct Rescored {
  std::vector<std::string> relabelled_tracks;
  int changed_takes = 0;
};

// Scores the stored events again and rewrites the report, all or nothing. The labels are those in `labels_dir`, which
// must cover every track; without it they are read from where they came, or else kept as stored.
Rescored Rescore(Database& database, ExperimentId id, const std::string& labels_dir);

// Brings an unfinished experiment's labels and scores up to date, so that the rest of it is scored alike. The caller
// has claimed it.
void RescoreToResume(Database& database, const ExperimentRow& row, Setup& setup);

}  // namespace tactus
