#include "harness/service/daemon.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/service/memory.h"

namespace tactus {
namespace {

DaemonConfig CheckedConfig(DaemonConfig config) {
  if (config.database == ":memory:") throw InputError("the daemon needs a database file, for its queue to last");
  for (std::string* folder : {&config.library.music_dir, &config.library.labels_dir, &config.firmware_dir}) {
    if (folder->empty()) continue;
    if (std::error_code error; !std::filesystem::is_directory(*folder, error)) {
      throw InputError(fmt::format("{}: not a folder that the daemon can read", *folder));
    }
    *folder = std::filesystem::absolute(*folder);
  }
  ExperimentSpec spec;
  spec.rig = config.rig;
  config.rig = WithResolvedPaths(spec).rig;
  return config;
}

HttpAddress ReachableFromHere(HttpAddress address) {
  if (IsWildcardHost(address.host)) address.host = address.host == "::" ? "::1" : "127.0.0.1";
  return address;
}

}  // namespace

Daemon::Daemon(DaemonConfig config)
    : config_(CheckedConfig(std::move(config))),
      access_(ParseHttpAddress(config_.listen).host, config_.token, config_.allowed_hosts),
      database_(config_.database, Database::Access::kCreate),
      file_(database_.path()),
      rig_(config_.rig, events_),
      jobs_(database_, rig_, events_),
      music_(config_.library),
      context_{config_, access_, events_, rig_, jobs_, music_, shutdown_.get_token()},
      routes_(AllRoutes(context_)),
      memory_keeper_(KeepReturningFreeMemory()) {
  // Real devices may be plugged in later, but a wrong room or fault would only fail every job.
  if (IsVirtual(config_.rig)) rig_.Settings(database_, config_.rig);
  server_.emplace(ParseHttpAddress(config_.listen),
                  HttpHandlers{[this](const HttpRequest& request) { return access_.Refuse(request); },
                               [this](const HttpRequest& request) { return Dispatch(routes_, request); }});
  file_.Publish({ReachableFromHere(address()), access_.local_key()});
  jobs_.Start();
  rig_.StartMonitor(database_.path());
}

Daemon::~Daemon() {
  shutdown_.request_stop();
  jobs_.Stop();
  events_.Close();
}

}  // namespace tactus
