#pragma once

#include <vector>

#include "harness/service/access.h"
#include "harness/service/config.h"
#include "harness/service/event_hub.h"
#include "harness/service/http/router.h"
#include "harness/service/job_queue.h"
#include "harness/service/rig_keeper.h"

namespace tactus {

class MusicKeeper;

// What the routes work with. It must outlive them.
struct RouteContext {
  const DaemonConfig& config;
  const AccessPolicy& access;
  EventHub& events;
  RigKeeper& rig;
  JobQueue& jobs;
  MusicKeeper& music;
  std::stop_token shutdown;

  // A connection for this request alone. Throws HttpError when the file is no longer usable.
  Database Connect() const;
};

// The route's {id}. Throws HttpError when there is no such experiment.
ExperimentRow RequestedExperiment(Database& database, const RouteCall& call);

// A track of the daemon's library, with or without labels, as far as is needed to decode it. Throws HttpError.
Track ReadableTrack(const RouteContext& context, const std::string& id);

// Every route of the daemon. schemas/openapi.json describes those under /api.
std::vector<Route> AllRoutes(const RouteContext& context);

// Each has a file of its own.
std::vector<Route> ResultRoutes(const RouteContext& context);
std::vector<Route> PlayRoutes(const RouteContext& context);
std::vector<Route> CaptureRoutes(const RouteContext& context);
std::vector<Route> JobRoutes(const RouteContext& context);
std::vector<Route> RigRoutes(const RouteContext& context);
std::vector<Route> FleetRoutes(const RouteContext& context);
std::vector<Route> MusicRoutes(const RouteContext& context);
std::vector<Route> LightRoutes(const RouteContext& context);
std::vector<Route> PromotionRoutes(const RouteContext& context);
std::vector<Route> StatusRoutes(const RouteContext& context);
std::vector<Route> FileRoutes(const RouteContext& context);

using RouteFunction = HttpResponse (*)(const RouteContext&, const RouteCall&);

inline auto Bound(const RouteContext& context, RouteFunction function) {
  return [&context, function](const RouteCall& call) { return function(context, call); };
}

}  // namespace tactus
