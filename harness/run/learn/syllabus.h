#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/learn/held_back.h"

// How a library is divided between learning and the verdict, and how long it is learnt for.

namespace tactus {

// Those that have anything to teach. The rest are added to `remarks`. Throws InputError when they are far too few.
std::vector<Track> LoadTeachingTracks(const ExperimentSpec& spec, std::vector<TrackRemark>& remarks,
                                      const std::stop_token& stop);

// Those for the verdict: of the library, or of a capture's tracks if there are any.
std::vector<Track> ChooseJudged(const ExperimentSpec& spec, std::span<const Track> library,
                                std::span<const Track> captured);

// Without its surroundings, and with nothing learnt yet.
Training PlanTraining(const ExperimentSpec& spec, const learn::Division& division);

}  // namespace tactus
