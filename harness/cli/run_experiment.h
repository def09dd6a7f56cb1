#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

namespace tactus {

// Both run to the end with progress on standard error: in the daemon when one serves this database, else here.
ExperimentId RunExperiment(Database& database, const ExperimentSpec& spec, const std::stop_token& stop);
void ResumeExperiment(Database& database, ExperimentId id, const std::vector<std::string>& ports,
                      const std::stop_token& stop);

// What RunExperiment would do.
Plan PlanExperiment(Database& database, const ExperimentSpec& spec, const std::stop_token& stop);

void PrintExperiment(Database& database, ExperimentId id, bool as_json);

// 0, unless it is a check that failed (1) or found its rig at fault (2).
int ExitStatusOf(Database& database, ExperimentId id);

// " --db FILE" for a command that is quoted to the user; nothing for the default database.
std::string DatabaseFlag(const Database& database);

// Puts the models that the flags name into the database, and their ids in place of the paths. Nothing that follows,
// the daemon included, then depends on the files. Throws InputError.
ExperimentSpec WithKeptModels(Database& database, ExperimentSpec spec);

}  // namespace tactus
