#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/spec.h"
#include "harness/service/http/responses.h"
#include "harness/service/job_request.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

HttpResponse GetSettings(const RouteContext& context, const RouteCall& call) {
  ExperimentSpec asked;
  asked.rig.audio_device = context.config.rig.audio_device;
  asked.rig.ports = call.Text("ports").empty() ? context.config.rig.ports : Split(call.Text("ports"), ',');
  if (const auto refusal = ForeignResource(asked, context.config)) throw HttpError(http_status::kForbidden, *refusal);
  Database database = context.Connect();
  return JsonResponse({{"settings", context.rig.Settings(database, asked.rig)}});
}

}  // namespace

std::vector<Route> RigRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/settings", {"ports"}, Bound(context, GetSettings)},
  };
}

}  // namespace tactus
