#pragma once

#include <string>

#include "harness/base/json_fwd.h"

namespace tactus {

// The tables and verdict of an ExperimentDocument that has a report, for a terminal.
std::string ReportText(const Json& experiment);

}  // namespace tactus
