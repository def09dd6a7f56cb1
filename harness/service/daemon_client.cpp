#include "harness/service/daemon_client.h"

#include <fmt/core.h>

#include <thread>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/service/daemon_file.h"
#include "harness/service/http/client.h"

namespace tactus {
namespace {

class HttpDaemonClient final : public DaemonClient {
 public:
  explicit HttpDaemonClient(DaemonContact contact) : contact_(std::move(contact)) {}

  Json Estimate(const ExperimentSpec& spec) override {
    return Call("POST", "/api/estimates", DumpJson(WithResolvedPaths(spec)));
  }

  ExperimentId Submit(const ExperimentSpec& spec) override {
    const Json job = Call("POST", "/api/experiments", DumpJson(WithResolvedPaths(spec)));
    if (const Json& plan = job.at("plan"); !plan.is_null()) {
      for (const Json& note : plan.at("notes")) LogInfo(note.get<std::string>());
    }
    return job.at("id").get<ExperimentId>();
  }

  void Resume(ExperimentId id) override { Call("POST", fmt::format("/api/experiments/{}/resume", id)); }

  void Follow(ExperimentId id, const std::function<void(const Progress&)>& progress,
              const std::stop_token& stop) override {
    std::optional<int> shown_plays;
    int shown_ahead = 0;
    for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
      const Json job = Call("GET", fmt::format("/api/experiments/{}/progress", id));
      const auto state = job.at("status").get<std::string>();
      // On a full disk the database may not have taken the news.
      if (state == status::kFailed) throw std::runtime_error(job.at("error").get<std::string>());
      if (const int ahead = job.at("ahead"); ahead > 0 && std::exchange(shown_ahead, ahead) != ahead) {
        LogInfo(fmt::format("Waiting for {} ahead in the queue.", Count(ahead, "experiment")));
      }
      const Progress now{id, job.at("plays_done"), job.at("plays_planned"), job.at("seconds_left"), job.at("track")};
      if (now.plays_planned > 0 && std::exchange(shown_plays, now.plays_done) != now.plays_done) progress(now);
      if (state != status::kQueued && state != status::kRunning) return;
    }
    // It may have ended by itself just now, which leaves nothing to cancel.
    Send("POST", fmt::format("/api/experiments/{}/cancel", id), "");
    throw Interrupted();
  }

 private:
  HttpResponse Send(const std::string& method, const std::string& path, const std::string& body) const {
    const HttpFields headers = {{kLocalKeyHeader, contact_.key}, {"content-type", "application/json"}};
    auto response = SendHttpRequest(contact_.address, {method, path, headers, body});
    if (response) return std::move(*response);
    throw std::runtime_error(fmt::format(
        "the daemon at {} has stopped. It goes on with its queue when it starts again.", contact_.address.Url()));
  }

  Json Call(const std::string& method, const std::string& path, const std::string& body = "") const {
    const HttpResponse response = Send(method, path, body);
    Json document = ParseJson(response.body, "the daemon's answer");
    if (response.status < http_status::kBadRequest) return document;
    const auto message = document.at("error").get<std::string>();
    if (response.status < http_status::kServerError) throw InputError(message);
    throw std::runtime_error(message);
  }

  DaemonContact contact_;
};

}  // namespace

std::unique_ptr<DaemonClient> FindDaemon(const Database& database) {
  if (database.path().empty()) return nullptr;
  auto contact = ReadDaemonFile(database.path());
  return contact ? std::make_unique<HttpDaemonClient>(std::move(*contact)) : nullptr;
}

}  // namespace tactus
