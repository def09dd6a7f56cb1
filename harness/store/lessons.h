#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "harness/store/experiments.h"

// How far an experiment that learns has got.

namespace tactus {

// Replaces what was there. The checkpoint is empty once training has finished.
void SaveLesson(Database& database, ExperimentId id, std::string_view training_json, const std::string& checkpoint);

std::optional<std::string> FindTrainingJson(Database& database, ExperimentId id);
// Empty if there is none.
std::string LoadCheckpoint(Database& database, ExperimentId id);

}  // namespace tactus
