#pragma once

#include <memory>
#include <string>

#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

// From a stored experiment to a check against it. All of these throw InputError for whatever is wrong.

namespace tactus {

// It must be finished, have measured one configuration, and still have its sound if it is a capture or a replay.
ExperimentRow FindUsableBaseline(Database& database, ExperimentId id);

// A check with nothing changed: the baseline's rig, room, music and configuration, but not its image.
ExperimentSpec SpecToCheck(Database& database, ExperimentId baseline);

// The same, with what `asked` may change: the configuration, the limits, and where the music and a live rig are now.
ExperimentSpec WithBaselineConditions(Database& database, const ExperimentSpec& asked);

std::shared_ptr<const Reference> LoadReference(Database& database, const ExperimentSpec& check);

}  // namespace tactus
