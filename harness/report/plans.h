#pragma once

#include <string>

#include "harness/base/json_fwd.h"
#include "harness/experiment/procedure.h"

namespace tactus {

// For a dry run in a terminal.
std::string PlanText(const Plan& plan);

// As the API gives it. The command line reads that back from a daemon that has the rig.
void to_json(Json& json, const Plan& plan);
void from_json(const Json& json, Plan& plan);

}  // namespace tactus
