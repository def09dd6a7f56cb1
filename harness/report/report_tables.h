#pragma once

#include <string>

#include "harness/experiment/results/report.h"

namespace tactus {

// The tables of a report, each followed by an empty line. An unfinished experiment's name no winner.
std::string ReportTables(const ExperimentReport& report, bool is_finished);

}  // namespace tactus
