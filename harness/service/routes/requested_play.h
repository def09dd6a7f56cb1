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

// The track, pointed at the file that has its sound now. Throws HttpError if the daemon has none that is its to read.
Track WithOwnAudio(Track track, const RouteContext& context, const std::stop_token& stop);

}  // namespace tactus
