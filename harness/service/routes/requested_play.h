#pragma once

#include <vector>

#include "harness/service/routes/routes.h"
#include "harness/store/plays.h"

namespace tactus {

struct RequestedPlay {
  ExperimentId experiment;
  int number;
  std::vector<RecordedTake> takes;
  Track track;
};

// Of the route's {id} and {play}. Throws HttpError when there is none.
RequestedPlay FindRequestedPlay(Database& database, const RouteCall& call);

// Throws HttpError unless the track's audio is the daemon's to read, and still what was played.
void RequireOwnAudio(const Track& track, const DaemonConfig& config);

}  // namespace tactus
