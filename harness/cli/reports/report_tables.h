#pragma once

#include <string>

#include "harness/base/json_fwd.h"

// The tables of each kind of report, each followed by an empty line.

namespace tactus {

std::string EvaluateTables(const Json& report);
std::string VariationTables(const Json& report);
std::string SweepTables(const Json& report);
// Also for the validation of a tuning.
std::string DuelTables(const Json& duel, const std::string& a_name, const std::string& b_name);
std::string TuneTables(const Json& report);

}  // namespace tactus
