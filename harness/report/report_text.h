#pragma once

#include <string>

#include "harness/store/experiments.h"

namespace tactus {

// For a terminal: what was measured, the verdict, the command to run next, the notes, then the tables. `database_flag`
// ends each command.
std::string ExperimentText(Database& database, ExperimentId id, const std::string& database_flag);

}  // namespace tactus
