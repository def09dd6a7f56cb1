#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "harness/base/json.h"
#include "harness/experiment/kinds.h"
#include "harness/report/commit_trend.h"
#include "harness/report/documents.h"
#include "harness/report/export.h"
#include "harness/report/version_trend.h"
#include "harness/service/http/responses.h"
#include "harness/service/routes/routes.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

constexpr int kAnyCount = std::numeric_limits<int>::max();

// Keeps a failure visible while the database cannot take it.
void OverlayFailure(const std::map<ExperimentId, std::string>& failures, Json& experiment) {
  const auto failure = failures.find(experiment.at("id").get<ExperimentId>());
  if (failure == failures.end()) return;
  experiment["status"] = status::kFailed;
  experiment["error"] = failure->second;
}

HttpResponse GetHistory(const RouteContext& context, const RouteCall& call) {
  ExperimentFilter filter;
  filter.kind = call.Choice("kind", KindNames());
  filter.status = call.Choice("status", {"queued", "running", "finished", "interrupted", "cancelled", "failed"});
  filter.simulated = call.Boolean("simulated");
  filter.search = call.Text("search");
  filter.limit = call.Integer("limit", 1, kAnyCount);
  filter.offset = call.Integer("offset", 0, kAnyCount).value_or(0);
  Database database = context.Connect();
  Json document = HistoryDocument(database, filter);
  const auto failures = context.jobs.UnstoredFailures();
  for (Json& experiment : document["experiments"]) OverlayFailure(failures, experiment);
  return JsonResponse(document);
}

HttpResponse GetExperiment(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  Json document = ExperimentDocument(database, RequestedExperiment(database, call).id);
  OverlayFailure(context.jobs.UnstoredFailures(), document);
  return JsonResponse(document);
}

HttpResponse GetTakes(const RouteContext& context, const RouteCall& call) {
  constexpr int kReplayedTakesInAPage = 5000;
  Database database = context.Connect();
  const ExperimentRow row = RequestedExperiment(database, call);
  TakeFilter filter;
  filter.track = call.Integer("track", 0, kAnyCount);
  filter.limit = call.Integer("limit", 1, kAnyCount);
  filter.offset = call.Integer("offset", 0, kAnyCount).value_or(0);
  if (row.capture_id) filter.limit = std::min(filter.limit.value_or(kAnyCount), kReplayedTakesInAPage);
  return JsonResponse(TakesDocument(database, row.id, filter));
}

HttpResponse GetExport(const RouteContext& context, const RouteCall& call) {
  const bool as_json = call.Choice("format", {"csv", "json"}) == "json";
  Database database = context.Connect();
  const ExperimentId id = RequestedExperiment(database, call).id;
  const std::string disposition = fmt::format("attachment; filename=\"tactus-{}.{}\"", id, as_json ? "json" : "csv");
  return {.content_type = as_json ? "application/json" : "text/csv; charset=utf-8",
          .body = as_json ? ExportJson(database, id) : ExportCsv(database, id),
          .headers = {{"Content-Disposition", disposition}}};
}

}  // namespace

std::vector<Route> ResultRoutes(const RouteContext& context) {
  const auto get_versions = [&context, trend = std::make_shared<VersionTrend>()](const RouteCall& /*call*/) {
    Database database = context.Connect();
    return JsonResponse(trend->Document(database));
  };
  const auto get_commits = [&context](const RouteCall& /*call*/) {
    Database database = context.Connect();
    return JsonResponse({{"series", CommitTrends(database)}});
  };
  return {
      {"GET",
       "/api/experiments",
       {"kind", "status", "simulated", "search", "limit", "offset"},
       Bound(context, GetHistory)},
      {"GET", "/api/experiments/{id}", {}, Bound(context, GetExperiment)},
      {"GET", "/api/experiments/{id}/takes", {"track", "limit", "offset"}, Bound(context, GetTakes)},
      {"GET", "/api/experiments/{id}/export", {"format"}, Bound(context, GetExport)},
      {"GET", "/api/commits", {}, get_commits},
      {"GET", "/api/versions", {}, get_versions},
  };
}

}  // namespace tactus
