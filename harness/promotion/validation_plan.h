#pragma once

#include <optional>
#include <set>
#include <string>

#include "harness/run/stored_experiment.h"

namespace tactus {

struct ValidationRequest {
  Candidate reference;
  Candidate candidate;
  ObjectiveKind objective = ObjectiveKind::kBeatF1;
  std::set<std::string> heard;    // the audio hashes of the tracks that chose the candidate
  std::string music_dir;          // where to look for others; empty for the experiment's own library
  bool may_reuse_tracks = false;  // the candidate has won on the heard ones, with the correction
};

// The comparison that would validate an experiment's pick: on unheard tracks if there are enough, else with fresh plays
// of its own tracks if that is allowed. Throws InputError for a `music_dir` that cannot be read.
std::optional<ExperimentSpec> ValidationSpec(Database& database, const StoredExperiment& experiment,
                                             const ValidationRequest& request);

// A finished experiment after `earlier` that ran this very spec. Running it again would be a second try at one test.
std::optional<ExperimentId> FindSameExperiment(Database& database, const ExperimentSpec& spec, ExperimentId earlier);

}  // namespace tactus
