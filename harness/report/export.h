#pragma once

#include <string>

#include "harness/store/experiments.h"

namespace tactus {

// One row for each take.
std::string ExportCsv(Database& database, ExperimentId id);

// The experiment's document, with every take and its raw events.
std::string ExportJson(Database& database, ExperimentId id);

}  // namespace tactus
