#pragma once

#include <optional>

#include <string>
#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

namespace tactus {

struct StoredExperiment {
  ExperimentRow row;
  Setup setup;
  // Empty before its first play. Until it has finished, it has the scores so far and no verdict.
  std::optional<ExperimentReport> report;
  // Of a replay: the build that made its capture; where its devices differed, one that is not its own.
  std::optional<std::string> captured_build = {};

  bool is_finished() const { return row.status == status::kFinished; }
};

// Stores a spec for a later Session to run. Paths are made absolute; nothing else is checked.
ExperimentId QueueExperiment(Database& database, const ExperimentSpec& spec, const std::string& origin,
                             const std::string& title = "");

bool IsCapture(const ExperimentRow& row);
ExperimentSpec SpecOf(const ExperimentRow& row);

// The setup that an experiment ran with. If it never started, FindSetup gives the spec alone and LoadSetup throws
// InputError.
Setup FindSetup(Database& database, const ExperimentRow& row);
Setup LoadSetup(Database& database, ExperimentId id);

TakeList StoredTakes(Database& database, ExperimentId id);
TakeList::EventsReader StoredEvents(Database& database, ExperimentId id);

// Throws InputError when there is none.
StoredExperiment LoadExperiment(Database& database, ExperimentId id);

}  // namespace tactus
