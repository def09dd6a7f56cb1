#pragma once

#include <optional>

#include "harness/run/stored_experiment.h"

// A result replayed from real boards counts as real once boards with the winning values have done what a replay says.
// A capture with those values shows just that, since each of its takes is checked against its replay.

namespace tactus {

// The setup of the capture that an experiment replayed; nothing if it replayed none.
std::optional<Setup> CaptureBehind(Database& database, const StoredExperiment& experiment);
// The experiment's spec, on that same capture.
ExperimentSpec ReplayAgain(const StoredExperiment& experiment);

bool NeedsLiveCheck(Database& database, const StoredExperiment& experiment, const Candidate& winner);
ExperimentSpec LiveCheckSpec(Database& database, const StoredExperiment& experiment, const Candidate& winner);

}  // namespace tactus
