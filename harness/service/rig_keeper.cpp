#include "harness/service/rig_keeper.h"

#include <future>

#include "harness/base/host_clock.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/device/link/virtual_port.h"
#include "harness/experiment/device_changes.h"
#include "harness/experiment/device_checks.h"
#include "harness/experiment/documents.h"
#include "harness/experiment/replay/replay_setup.h"
#include "harness/experiment/session.h"
#include "harness/fleet/fleet.h"
#include "harness/rig/upkeep/monitor.h"
#include "harness/service/http/message.h"
#include "harness/service/known_devices.h"

namespace tactus {
namespace {

constexpr double kWatchPollS = 0.2;
constexpr double kWatchRetryS = 5;

// A real rig plays in real time, and needs about a second between plays.
Json PlanOnBusyRig(const Setup& setup) {
  Plan plan = MakeProcedure(setup)->plan();
  NoteDeviceChanges(setup, setup.devices, plan);
  double round_s = 0;
  for (const Track& track : setup.tracks) round_s += track.window.duration_s() + 1;
  return PlanDocument(plan, plan.plays * round_s / static_cast<double>(setup.tracks.size()));
}

std::vector<DeviceInfo> RequireKnownDevices(Database& database, const RigOptions& options) {
  std::vector<DeviceInfo> devices = KnownDevices(database, options.ports);
  if (!devices.empty()) return devices;
  throw HttpError(http_status::kConflict, "a job has the rig, and these devices have not been used before");
}

}  // namespace

void RigKeeper::StartMonitor(const std::filesystem::path& database) {
  monitor_ = std::jthread([this, database](const std::stop_token& shutdown) { KeepWatch(database, shutdown); });
}

void RigKeeper::PublishSample(const LiveSample& sample) {
  const Json document = {{"device", sample.device_id},
                         {"level", sample.level},
                         {"bpm", sample.bpm},
                         {"phase", sample.phase},
                         {"confidence", sample.confidence}};
  events_.Publish(EventHub::kTelemetry, DumpJson(document));
}

RigGate::Pass RigKeeper::ReserveForJob(const RigOptions& options, const std::stop_token& stop) {
  // Simulated devices have no ports to share, but those of the job and of the monitor would share their names.
  return IsVirtual(options) && !IsVirtual(own_) ? nullptr : gate_.EnterForJob(stop);
}

std::optional<Json> RigKeeper::PlanJob(Database& database, const ExperimentSpec& spec, const std::stop_token& stop) {
  const std::lock_guard lock(planning_);
  std::optional<Json> plan;
  const auto ask_the_rig = [&] {
    const Session session(database, spec, stop);
    plan.emplace(PlanDocument(session.plan(), session.EstimateSeconds()));
  };
  if (!UsePorts(spec.rig, ask_the_rig)) {
    const std::vector<DeviceInfo> devices = KnownDevices(database, spec.rig.ports);
    if (!devices.empty()) plan.emplace(PlanOnBusyRig(MakeSetup(spec, devices, stop)));
  }
  return plan;
}

SettingsTable RigKeeper::Settings(Database& database, const RigOptions& options) {
  if (options.ports.size() == 1 && IsReplayPort(options.ports.front())) {
    const ExperimentRow capture = FindReplayableCapture(database, ParseReplayPort(options.ports.front()));
    return CommonSettings(ReplayedDevices(LoadSetup(database, capture.id)));
  }
  StoredRigMemory memory(database);
  std::vector<DeviceInfo> devices;
  if (!UsePorts(options, [&] { devices = OpenRig(options, memory)->devices(); })) {
    devices = RequireKnownDevices(database, options);
  }
  return CommonSettings(devices);
}

Json RigKeeper::Devices(Database& database) {
  Json document;
  const bool is_free = UsePorts(own_, [&] { document = FleetStatus(database, OpenFleet(database, own_.ports, {})); });
  if (!is_free) {
    Fleet unreachable;
    for (const DeviceInfo& device : RequireKnownDevices(database, own_)) unreachable.push_back({device, nullptr, ""});
    document = FleetStatus(database, unreachable);
  }
  document["busy"] = !is_free;
  for (Json& device : document["devices"]) device["latest_take"] = LatestTakeJson(database, device["id"]);
  return document;
}

bool RigKeeper::UsePorts(const RigOptions& options, const std::function<void()>& use) {
  const RigGate::Pass pass = IsVirtual(options) ? nullptr : gate_.EnterForRequest();
  if (!pass && !IsVirtual(options)) return false;
  use();
  return true;
}

void RigKeeper::KeepWatch(const std::filesystem::path& database, const std::stop_token& shutdown) {
  std::string last_error;
  while (SleepSeconds(kWatchPollS, shutdown)) {
    if (!events_.has_telemetry_readers()) continue;
    try {
      WatchWhileWanted(database, shutdown);
      last_error.clear();
    } catch (const std::exception& error) {
      if (std::exchange(last_error, error.what()) != error.what()) LogWarning("no live telemetry: " + last_error);
      SleepSeconds(kWatchRetryS, shutdown);
    }
  }
}

void RigKeeper::WatchWhileWanted(const std::filesystem::path& database, const std::stop_token& shutdown) {
  std::stop_source leave;
  const RigGate::Pass pass = gate_.EnterForMonitor(leave);
  if (!pass) return;
  auto watching = std::async(std::launch::async, [&] {
    Database connection(database, Database::Access::kWrite);
    StoredRigMemory memory(connection);
    const MonitorOptions options{std::nullopt, [this](const LiveSample& sample) { PublishSample(sample); }};
    Monitor(own_, memory, options, leave.get_token());
    if (!leave.stop_requested()) throw std::runtime_error("no device answers");
  });
  while (watching.wait_for(std::chrono::duration<double>(kWatchPollS)) != std::future_status::ready) {
    if (shutdown.stop_requested() || !events_.has_telemetry_readers()) leave.request_stop();
  }
  watching.get();
}

}  // namespace tactus
