#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/report/plans.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/responses.h"
#include "harness/service/job_request.h"
#include "harness/service/readable.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

ExperimentSpec PermittedSpec(const RouteContext& context, const RouteCall& call) {
  ExperimentSpec spec = ParseJobRequest(call.request.body, context.config);
  if (!context.access.IsLocalCommand(call.request)) RequireOwnResources(spec, context.config);
  return spec;
}

// Planning reads the music, which can take minutes. Ctrl-C on the command line ends it, and so does a shutdown. A web
// client that has gone still gets its job.
std::optional<Plan> PlanRequestedJob(const RouteContext& context, const RouteCall& call, Database& database,
                                     const ExperimentSpec& spec) {
  const bool is_local = context.access.IsLocalCommand(call.request);
  try {
    return context.rig.PlanJob(database, spec, is_local ? call.request.abandoned : context.shutdown);
  } catch (const Interrupted&) {
    throw HttpError(http_status::kUnavailable, "the daemon is stopping; nothing was queued");
  }
}

HttpResponse PostUnreadable(const RouteContext& context, const RouteCall& call) {
  if (!context.access.IsLocalCommand(call.request)) {
    throw HttpError(http_status::kForbidden, "only the command line on the daemon's machine may ask this");
  }
  const ExperimentSpec spec = ParseJobRequest(call.request.body, context.config);
  return JsonResponse({{"paths", UnreadablePaths(FilesOf(spec))}});
}

HttpResponse PostEstimate(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const std::optional<Plan> plan = PlanRequestedJob(context, call, database, PermittedSpec(context, call));
  if (!plan) throw HttpError(http_status::kConflict, "no estimate until the running job frees the rig");
  return JsonResponse(*plan);
}

HttpResponse PostExperiment(const RouteContext& context, const RouteCall& call) {
  const ExperimentSpec spec = PermittedSpec(context, call);
  Database database = context.Connect();
  const std::optional<Plan> plan = PlanRequestedJob(context, call, database, spec);
  const ExperimentId id = context.jobs.Submit(database, spec, plan ? plan->title : "");
  Json document = context.jobs.StateOf(database, id);
  document["plan"] = plan;
  HttpResponse response = JsonResponse(document, http_status::kCreated);
  response.headers["Location"] = fmt::format("/api/experiments/{}", id);
  return response;
}

HttpResponse GetProgress(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  return JsonResponse(context.jobs.StateOf(database, RequestedExperiment(database, call).id));
}

HttpResponse PostCancel(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const ExperimentId id = RequestedExperiment(database, call).id;
  context.jobs.Cancel(database, id);
  return JsonResponse(context.jobs.StateOf(database, id));
}

HttpResponse PostResume(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const ExperimentRow row = RequestedExperiment(database, call);
  if (!context.access.IsLocalCommand(call.request)) RequireOwnResources(FindSetup(database, row).spec, context.config);
  context.jobs.Resume(database, row.id);
  return JsonResponse(context.jobs.StateOf(database, row.id));
}

}  // namespace

std::vector<Route> JobRoutes(const RouteContext& context) {
  return {
      {"POST", "/api/estimates", {}, Bound(context, PostEstimate)},
      {"POST", "/api/unreadable", {}, Bound(context, PostUnreadable)},
      {"POST", "/api/experiments", {}, Bound(context, PostExperiment)},
      {"GET", "/api/experiments/{id}/progress", {}, Bound(context, GetProgress)},
      {"POST", "/api/experiments/{id}/cancel", {}, Bound(context, PostCancel)},
      {"POST", "/api/experiments/{id}/resume", {}, Bound(context, PostResume)},
  };
}

}  // namespace tactus
