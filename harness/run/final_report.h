#pragma once

#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

namespace tactus {

// The report to store: the procedure's, with next steps that the experiment's library or capture can supply.
ExperimentReport FinalReport(Database& database, const ExperimentRow& row, const Setup& setup,
                             const Procedure& procedure, const TakeList& takes);

}  // namespace tactus
