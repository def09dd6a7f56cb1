#include <fmt/core.h>

#include <array>
#include <limits>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/follow_up.h"
#include "harness/experiment/spec_fields.h"
#include "harness/report/plans.h"
#include "harness/run/check_baseline.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/responses.h"
#include "harness/service/job_request.h"
#include "harness/service/readable.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

[[noreturn]] void LeaveToTerminal(const std::string& reason, const std::string& command, const RouteContext& context) {
  throw HttpError(http_status::kForbidden,
                  fmt::format("{}. A terminal on the daemon's machine can run it:\n{} --db {}", reason, command,
                              ShellWord(std::filesystem::absolute(context.config.database))));
}

// Images on a replay or on simulated devices run on the emulated chip.
std::optional<std::string> FlashingRefusal(Database& database, const ExperimentSpec& asked) {
  if (asked.a_image.empty() && asked.b_image.empty() && asked.image.empty()) return std::nullopt;
  // A check runs where its baseline did, whatever it asks for.
  const ExperimentSpec spec = asked.kind == Kind::kCheck ? WithBaselineConditions(database, asked) : asked;
  if (IsVirtual(spec.rig) || IsReplay(spec)) return std::nullopt;
  return "this would flash firmware onto real boards, which the web may not do";
}

ExperimentSpec PermittedSpec(const RouteContext& context, const RouteCall& call, Database& database) {
  ExperimentSpec spec = ParseJobRequest(call.request.body, context.config);
  if (context.access.IsLocalCommand(call.request)) return spec;
  std::optional<ExperimentSpec> origin;
  if (const std::optional<int> from = call.Integer("from", 1, std::numeric_limits<int>::max())) {
    origin = FindSetup(database, FindExperiment(database, *from)).spec;
  }
  if (const auto refusal = ForeignResource(spec, context.config, origin))
    LeaveToTerminal(*refusal, CommandLineOf(spec), context);
  if (const auto refusal = FlashingRefusal(database, spec)) LeaveToTerminal(*refusal, CommandLineOf(spec), context);
  // A stored capture has its sound and labels with it.
  if (!origin || NamesCapture(spec)) return spec;
  for (const std::string& path : FilesOf(spec)) {
    if (!IsReadable(path))
      LeaveToTerminal(Printable(path) + " is gone, or the daemon may not read it", CommandLineOf(spec), context);
  }
  return spec;
}

HttpResponse GetSpecFields(const RouteContext& context, const RouteCall& /*call*/) {
  constexpr std::array kTypes = {"flag", "integer", "number", "text", "list"};
  constexpr std::array kSources = {"anyone", "file", "equipment", "terminal"};
  constexpr std::array kRigs = {"any", "played", "virtual", "live"};
  const ExperimentSpec own = OwnSpec(context.config);
  const Json defaults = own;
  Json fields = Json::array();
  for (const FilledField& filled : FieldsOf(own)) {
    const SpecField& field = filled.field;
    std::vector<std::string> kinds = KindNames();
    std::erase_if(kinds, [&](const std::string& name) { return !field.IsFor(FindKind(name)); });
    fields.push_back({{"key", field.key},
                      {"label", field.label},
                      {"help", field.help},
                      {"type", kTypes.at(static_cast<size_t>(field.type))},
                      {"default", defaults.at(std::string(field.key))},
                      {"unset", field.unset},
                      {"choices", Split(field.choices, ',')},
                      {"source", kSources.at(static_cast<size_t>(field.source))},
                      {"rigs", kRigs.at(static_cast<size_t>(field.rigs))},
                      {"kinds", kinds},
                      {"is_question", field.is_question}});
  }
  return JsonResponse({{"fields", fields}});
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
  const std::optional<Plan> plan = PlanRequestedJob(context, call, database, PermittedSpec(context, call, database));
  if (!plan) throw HttpError(http_status::kConflict, "no estimate until the running job frees the rig");
  return JsonResponse(*plan);
}

HttpResponse PostExperiment(const RouteContext& context, const RouteCall& call) {
  Database database = context.Connect();
  const ExperimentSpec spec = PermittedSpec(context, call, database);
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
  const ExperimentSpec spec = FindSetup(database, row).spec;
  std::optional<std::string> refusal = ForeignResource(spec, context.config, spec);
  if (!refusal) refusal = FlashingRefusal(database, spec);
  if (refusal && !context.access.IsLocalCommand(call.request))
    LeaveToTerminal(*refusal, fmt::format("harness resume {}", row.id), context);
  context.jobs.Resume(database, row.id);
  return JsonResponse(context.jobs.StateOf(database, row.id));
}

}  // namespace

std::vector<Route> JobRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/spec", {}, Bound(context, GetSpecFields)},
      {"POST", "/api/estimates", {"from"}, Bound(context, PostEstimate)},
      {"POST", "/api/unreadable", {}, Bound(context, PostUnreadable)},
      {"POST", "/api/experiments", {"from"}, Bound(context, PostExperiment)},
      {"GET", "/api/experiments/{id}/progress", {}, Bound(context, GetProgress)},
      {"POST", "/api/experiments/{id}/cancel", {}, Bound(context, PostCancel)},
      {"POST", "/api/experiments/{id}/resume", {}, Bound(context, PostResume)},
  };
}

}  // namespace tactus
