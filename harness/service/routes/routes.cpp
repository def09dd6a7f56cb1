#include "harness/service/routes/routes.h"

#include "harness/base/errors.h"

namespace tactus {

Database RouteContext::Connect() const {
  try {
    return {config.database, Database::Access::kWrite};
  } catch (const InputError& error) {
    throw HttpError(http_status::kUnavailable, error.what());
  }
}

ExperimentRow RequestedExperiment(Database& database, const RouteCall& call) {
  const ExperimentId id = call.numbers.at("id");
  try {
    return FindExperiment(database, id);
  } catch (const InputError&) {
    throw HttpError(http_status::kNotFound, "there is no experiment " + std::to_string(id));
  }
}

std::vector<Route> AllRoutes(const RouteContext& context) {
  std::vector<Route> routes;
  for (const auto group : {ResultRoutes, PlayRoutes, CaptureRoutes, JobRoutes, RigRoutes, FleetRoutes, MusicRoutes,
                           LightRoutes, PromotionRoutes, StatusRoutes, FileRoutes}) {
    for (Route& route : group(context)) routes.push_back(std::move(route));
  }
  return routes;
}

}  // namespace tactus
