#include "harness/service/rig_keeper.h"

#include <future>

#include "harness/base/host_clock.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/device/link/virtual_port.h"
#include "harness/fleet/fleet.h"
#include "harness/rig/upkeep/monitor.h"
#include "harness/run/live/device_checks.h"
#include "harness/run/live/live_runner.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/session.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/message.h"
#include "harness/service/known_devices.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

constexpr double kWatchPollS = 0.2;
constexpr double kWatchRetryS = 5;

std::vector<DeviceInfo> RequireKnownDevices(Database& database, const RigOptions& options) {
  std::vector<DeviceInfo> devices = KnownDevices(database, options.ports);
  if (!devices.empty()) return devices;
  throw HttpError(http_status::kConflict, "the rig is busy, and these devices have not been used before");
}

}  // namespace

RigKeeper::RigKeeper(RigOptions own, EventHub& events)
    : own_(std::move(own)),
      events_(events),
      watch_(own_.ports, {[this](const LiveSample& sample) { PublishSample(sample); }, [this] { AnnounceDevices(); }}) {
  if (!IsVirtual(own_)) lender_.emplace(own_.ports, gate_, [this] { AnnounceDevices(); });
}

void RigKeeper::StartMonitor(const std::filesystem::path& database) {
  monitor_ = std::jthread([this, database](const std::stop_token& shutdown) { KeepWatch(database, shutdown); });
}

void RigKeeper::AnnounceDevices() { events_.Publish("devices", "{}"); }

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

std::optional<Plan> RigKeeper::PlanJob(Database& database, const ExperimentSpec& spec, const std::stop_token& stop) {
  const std::lock_guard lock(planning_);
  std::optional<Plan> plan;
  const auto ask_the_rig = [&] { plan = Session(database, spec, stop).plan(); };
  if (!UsePorts(spec.rig, ask_the_rig)) {
    const std::vector<DeviceInfo> devices = KnownDevices(database, spec.rig.ports);
    // The plan of a check or of images depends on more than the devices.
    if (!devices.empty() && spec.baseline.empty() && !TestsOtherFirmware(spec))
      plan = PlanOnKnownDevices(spec, devices, stop);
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

RigState RigKeeper::State(Database& database) {
  RigState state;
  if (IsVirtual(own_)) {
    UseSimulatedDevices(database, [&](const Fleet& fleet) { state.fleet = FleetStatus(database, fleet); });
    return state;
  }
  state.fleet = FleetStatus(database, {});
  if (!watch_.IsCurrent(state.fleet.promotion) && !UsePorts(own_, [&] { watch_.Ask(database); })) {
    return StateWhileHeld(database, Borrower().empty() ? RigState::Holder::kExperiment : RigState::Holder::kCommand);
  }
  state.fleet.devices = watch_.Devices();
  if (state.fleet.devices.empty()) ResolvePorts(own_.ports);  // it says why
  return state;
}

RigState RigKeeper::StateWhileHeld(Database& database, RigState::Holder holder) {
  RigState state{holder, Borrower(), FleetStatus(database, {})};
  std::vector<MemberStatus>& devices = state.fleet.devices;
  for (const MemberStatus& last : watch_.Devices()) {
    if (last.error.empty()) devices.push_back({last.device});
  }
  if (!devices.empty()) return state;
  for (const DeviceInfo& device : KnownDevices(database, own_.ports)) devices.push_back({device});
  return state;
}

void RigKeeper::UseDevices(Database& database, const std::function<void(const Fleet&)>& use) {
  if (IsVirtual(own_)) return UseSimulatedDevices(database, use);
  if (UsePorts(own_, [&] { use(OpenWatchedFleet(database, ResolvePorts(own_.ports), {})); })) return;
  const std::string borrower = Borrower();
  throw HttpError(http_status::kConflict, borrower.empty() ? "an experiment has the devices; wait for it, or cancel it"
                                                           : borrower + " has borrowed the devices; wait for it");
}

void RigKeeper::UseSimulatedDevices(Database& database, const std::function<void(const Fleet&)>& use) {
  const std::lock_guard lock(simulating_);
  if (simulated_.empty()) simulated_ = OpenFleet(database, own_.ports, {});
  use(simulated_);
}

bool RigKeeper::UsePorts(const RigOptions& options, const std::function<void()>& use) {
  const RigGate::Pass pass = IsVirtual(options) ? nullptr : gate_.EnterForRequest();
  if (!IsVirtual(options) && (!pass || !Borrower().empty())) return false;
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
  if (!pass || !Borrower().empty()) return;
  auto watching = std::async(std::launch::async, [&] {
    if (!IsVirtual(own_)) return watch_.Run(database, leave.get_token());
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
