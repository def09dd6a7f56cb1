#pragma once

#include <string>
#include <vector>

#include "harness/run/stored_experiment.h"

namespace tactus {

struct OfferedStep {
  NextStep step;
  std::string command;  // without --db; empty when there is none to give
};

// What to do about a winner, which may have been promoted since, and then the stored steps. None until it has finished.
std::vector<OfferedStep> OfferNextSteps(Database& database, const StoredExperiment& experiment);

}  // namespace tactus
