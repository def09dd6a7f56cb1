#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "harness/run/runner.h"

namespace tactus {

// Trains a model on most of the music, keeps it, and then hands the tracks that it held back to a runner that simulates
// them, or that replays them from `capture`.
std::unique_ptr<Runner> OpenLearningRunner(Database& database, Setup stored, std::optional<ExperimentId> capture,
                                           const std::stop_token& stop);

}  // namespace tactus
