#include "harness/service/daemon_client.h"

#include <fmt/core.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/report/plans.h"
#include "harness/service/daemon_file.h"
#include "harness/service/hang_warning.h"
#include "harness/service/http/client.h"
#include "harness/service/readable.h"

namespace tactus {
namespace {

class HttpDaemonClient final : public DaemonClient {
 public:
  HttpDaemonClient(DaemonContact contact, std::stop_token stop)
      : contact_(std::move(contact)), stop_(std::move(stop)), hang_warning_(WarnIfDaemonHangs(contact_)) {}

  // One that this user can read and the daemon cannot; empty when there is none.
  std::string FindPrivateFile(const ExperimentSpec& spec) const {
    if (FilesOf(spec).empty()) return "";
    const Json answer = Call("POST", "/api/unreadable", DumpJson(WithResolvedPaths(spec)), stop_);
    const auto paths = answer.at("paths").get<std::vector<std::string>>();
    const auto found = std::ranges::find_if(paths, IsReadable);
    return found == paths.end() ? "" : *found;
  }

  void AwaitEmptyQueue() const {
    for (size_t shown = 0;;) {
      const size_t jobs = Call("GET", "/api/health").at("queue").size();
      if (jobs == 0) return;
      if (std::exchange(shown, jobs) != jobs)
        LogInfo(fmt::format("Waiting for {} in the queue.", Count(jobs, "experiment")));
      if (!SleepSeconds(1, stop_)) throw Interrupted();
    }
  }

  Plan Estimate(const ExperimentSpec& spec) override {
    return Call("POST", "/api/estimates", DumpJson(WithResolvedPaths(spec)), stop_).get<Plan>();
  }

  ExperimentId Submit(const ExperimentSpec& spec) override {
    const Json job = Call("POST", "/api/experiments", DumpJson(WithResolvedPaths(spec)), stop_);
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
    std::string shown_wait;
    for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
      const Json job = Call("GET", fmt::format("/api/experiments/{}/progress", id));
      const auto state = job.at("status").get<std::string>();
      // On a full disk the database may not have taken the news.
      if (state == status::kFailed) throw std::runtime_error(job.at("error").get<std::string>());
      if (const int ahead = job.at("ahead"); ahead > 0 && std::exchange(shown_ahead, ahead) != ahead) {
        LogInfo(fmt::format("Waiting for {} ahead in the queue.", Count(ahead, "experiment")));
      }
      if (const std::string awaited = job.value("waiting_for", "");
          std::exchange(shown_wait, awaited) != awaited && !awaited.empty()) {
        LogInfo(fmt::format("Waiting for {}\nCtrl-C cancels the experiment.", Printable(awaited)));
      }
      Progress now{id, job.at("plays_done"), job.at("plays_planned"), job.at("seconds_left"), job.at("track")};
      now.doing = job.value("doing", "");
      now.share_done = job.value("share_done", 0.0);
      const bool has_news = std::exchange(shown_plays, now.plays_done) != now.plays_done || !now.doing.empty();
      if (now.plays_planned == 0) shown_plays.reset();
      if (now.plays_planned > 0 && has_news) progress(now);
      if (state != status::kQueued && state != status::kRunning) return;
    }
    // It may have ended by itself just now, which leaves nothing to cancel.
    Send("POST", fmt::format("/api/experiments/{}/cancel", id), "");
    throw Interrupted();
  }

 private:
  HttpResponse Send(const std::string& method, const std::string& path, const std::string& body,
                    const std::stop_token& stop = {}) const {
    const HttpFields headers = {{kLocalKeyHeader, contact_.key}, {"content-type", "application/json"}};
    auto response = SendHttpRequest(contact_.address, {method, path, headers, body, {}, {}, stop});
    if (response) return std::move(*response);
    if (stop.stop_requested()) throw Interrupted();
    throw std::runtime_error(fmt::format(
        "the daemon at {} has stopped. It goes on with its queue when it starts again.", contact_.address.Url()));
  }

  Json Call(const std::string& method, const std::string& path, const std::string& body = "",
            const std::stop_token& stop = {}) const {
    const HttpResponse response = Send(method, path, body, stop);
    Json document = ParseJson(response.body, "the daemon's answer");
    if (response.status < http_status::kBadRequest) return document;
    const auto message = document.at("error").get<std::string>();
    if (response.status < http_status::kServerError) throw InputError(message);
    throw std::runtime_error(message);
  }

  DaemonContact contact_;
  std::stop_token stop_;
  std::jthread hang_warning_;
};

std::unique_ptr<HttpDaemonClient> ContactDaemon(const Database& database, const std::stop_token& stop) {
  if (database.path().empty()) return nullptr;
  auto contact = ReadDaemonFile(database.path());
  return contact ? std::make_unique<HttpDaemonClient>(std::move(*contact), stop) : nullptr;
}

}  // namespace

std::unique_ptr<DaemonClient> FindDaemon(const Database& database, const ExperimentSpec& spec,
                                         const std::stop_token& stop) {
  std::unique_ptr<HttpDaemonClient> daemon = ContactDaemon(database, stop);
  return daemon && !RunsAProgram(spec) && daemon->FindPrivateFile(spec).empty() ? std::move(daemon) : nullptr;
}

std::unique_ptr<DaemonClient> FindDaemonToRun(const Database& database, const ExperimentSpec& spec,
                                              const std::stop_token& stop) {
  std::unique_ptr<HttpDaemonClient> daemon = ContactDaemon(database, stop);
  if (daemon && RunsAProgram(spec)) {
    LogInfo("The daemon runs no outside program, so this runs here; keep the terminal open.");
    if (!IsVirtual(spec.rig)) daemon->AwaitEmptyQueue();
    return nullptr;
  }
  const std::string file = daemon ? daemon->FindPrivateFile(spec) : "";
  if (file.empty()) return daemon;
  LogInfo(fmt::format(
      "The daemon may not read {}, so this runs here; keep the terminal open. Music that is in /var/lib/tactus/music "
      "can be left to the daemon.",
      Printable(file)));
  if (!IsVirtual(spec.rig)) daemon->AwaitEmptyQueue();
  return nullptr;
}

}  // namespace tactus
