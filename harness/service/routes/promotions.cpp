#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/promotion/promote.h"
#include "harness/service/http/responses.h"
#include "harness/service/request_body.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

Json PromoteRequested(const RouteContext& context, const RouteCall& call, PromoteOptions options) {
  Database database = context.Connect();
  const ExperimentId id = RequestedExperiment(database, call).id;
  options.firmware_dir = context.config.firmware_dir;
  try {
    return Promote(database, id, options);
  } catch (const InputError&) {
    // Stock devices need no source, so its absence shows only now.
    if (!options.firmware_dir.empty()) throw;
    throw HttpError(http_status::kConflict,
                    fmt::format("the daemon has no firmware source to change: start it with --firmware DIR, or run "
                                "'harness promote {}' in a checkout",
                                id));
  }
}

HttpResponse GetPromotion(const RouteContext& context, const RouteCall& call) {
  return JsonResponse(PromoteRequested(
      context, call, {.dry_run = true, .without_source = call.Boolean("without_source").value_or(false)}));
}

PromoteOptions PromoteOptionsIn(const std::string& body) {
  const Json asked = ReadRequestBody(
      body, {{"allow_simulated", false}, {"force", false}, {"without_source", false}, {"fingerprint", ""}});
  return {.allow_simulated = asked["allow_simulated"],
          .force = asked["force"],
          .without_source = asked["without_source"],
          .expected = asked["fingerprint"]};
}

HttpResponse PostPromotion(const RouteContext& context, const RouteCall& call) {
  Json record = PromoteRequested(context, call, PromoteOptionsIn(call.request.body));
  if (record.at("promoted").get<bool>()) return JsonResponse(record, http_status::kCreated);
  std::vector<std::string> reasons;
  for (const Json& refusal : record.at("refusals")) {
    if (!refusal.at("overridden").get<bool>()) reasons.push_back(refusal.at("message"));
  }
  record["error"] = Join(reasons, " ");
  return JsonResponse(record, http_status::kConflict);
}

HttpResponse GetPromotions(const RouteContext& context, const RouteCall& /*call*/) {
  Database database = context.Connect();
  return JsonResponse(PromotionsDocument(database));
}

}  // namespace

std::vector<Route> PromotionRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/experiments/{id}/promotion", {"without_source"}, Bound(context, GetPromotion)},
      {"POST", "/api/experiments/{id}/promotion", {}, Bound(context, PostPromotion)},
      {"GET", "/api/promotions", {}, Bound(context, GetPromotions)},
  };
}

}  // namespace tactus
