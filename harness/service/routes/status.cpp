#include <fmt/core.h>

#include <utility>

#include "harness/base/json.h"
#include "harness/base/version.h"
#include "harness/service/http/responses.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

constexpr uintmax_t kLowDiskBytes = 50'000'000;

HttpResponse GetHealth(const RouteContext& context, const RouteCall& /*call*/) {
  const DaemonConfig& config = context.config;
  Database database = context.Connect();
  const uintmax_t free_bytes = std::filesystem::space(database.path()).available;
  std::vector<std::string> problems;
  if (free_bytes < kLowDiskBytes)
    problems.push_back(fmt::format("Only {} MB of disk are free.", free_bytes / 1'000'000));
  for (const auto& [id, error] : context.jobs.UnstoredFailures()) {
    problems.push_back(fmt::format("The queue waits until the database can be written. Experiment {}: {}", id, error));
  }
  Json queue = Json::array();
  for (const ExperimentId id : context.jobs.Pending()) {
    const JobState job = context.jobs.StateOf(database, id);
    if (!job.waiting_for.empty())
      problems.push_back(fmt::format("Experiment {} is waiting for {}", id, job.waiting_for));
    queue.push_back(job);
  }
  Json document;
  document["status"] = problems.empty() ? "ok" : "degraded";
  document["problems"] = problems;
  document["version"] = HarnessVersion();
  document["ports"] = config.rig.ports;
  document["virtual"] = IsVirtual(config.rig);
  document["room"] = config.rig.room;
  document["music"] = config.library.music_dir;
  document["firmware"] = config.firmware_dir;
  document["needs_token"] = !config.token.empty();
  document["disk_free_bytes"] = free_bytes;
  document["event_streams"] = context.events.streams();
  document["queue"] = queue;
  return JsonResponse(document);
}

HttpResponse GetEvents(const RouteContext& context, const RouteCall& call) {
  const auto stream = context.events.Open(call.Boolean("telemetry").value_or(false));
  if (!stream) {
    HttpResponse refusal =
        ErrorResponse(http_status::kUnavailable, fmt::format("{} event streams are open already", kMaxEventStreams));
    refusal.headers["Retry-After"] = "5";
    return refusal;
  }
  const auto next = [stream, is_first = true]() mutable -> std::optional<std::string> {
    if (std::exchange(is_first, false)) return "retry: 2000\n\n";
    // Only a write shows that a client has gone.
    return stream->Next(std::chrono::seconds(1));
  };
  return {.content_type = "text/event-stream", .headers = {{"X-Accel-Buffering", "no"}}, .stream = next};
}

}  // namespace

std::vector<Route> StatusRoutes(const RouteContext& context) {
  return {
      {"GET", "/api/health", {}, Bound(context, GetHealth)},
      {"GET", "/api/events", {"telemetry"}, Bound(context, GetEvents)},
  };
}

}  // namespace tactus
