#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/promotion/refusal.h"
#include "harness/run/stored_experiment.h"

namespace tactus {

// What an experiment would have promoted, and what stands against that.
struct Proposal {
  Configuration changes = {};  // from the defaults that it ran with
  std::string model = {};      // the id of one to replace the firmware's own
  // The tracker within which the changes are judged, when some belong to another than the default. It is not promoted.
  Configuration tracker = {};
  std::vector<Refusal> refusals = {};
  std::vector<std::string> notes = {};
  // The experiment that would supply what the evidence lacks.
  std::optional<ExperimentSpec> validation = {};
};

// A validation looks for unheard tracks in `music_dir`, or when that is empty in the experiment's own library.
Proposal Propose(Database& database, const StoredExperiment& experiment, const std::string& music_dir);

// Null for the kinds that hold no configuration against another.
const Duel* DuelIn(const ExperimentReport& report);

}  // namespace tactus
