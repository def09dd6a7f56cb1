#pragma once

#include <span>
#include <vector>

#include "harness/library/library.h"
#include "harness/store/experiments.h"

namespace tactus {

// The tracks that an experiment left out, and the warnings about those that it played.
void SaveTrackRemarks(Database& database, ExperimentId id, std::span<const TrackRemark> remarks);
std::vector<TrackRemark> LoadTrackRemarks(Database& database, ExperimentId id);

}  // namespace tactus
