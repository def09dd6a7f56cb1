#pragma once

#include <mutex>
#include <optional>
#include <thread>

#include "harness/base/json_fwd.h"
#include "harness/experiment/procedure.h"
#include "harness/service/device_watch.h"
#include "harness/service/event_hub.h"
#include "harness/service/port_lender.h"
#include "harness/service/rig_gate.h"
#include "harness/store/database.h"

namespace tactus {

// What is known of the daemon's devices now.
struct RigState {
  enum class Holder { kNobody, kExperiment, kCommand, kRollout };

  // While it is anybody, the devices cannot be asked, and only who they are is given.
  Holder holder = Holder::kNobody;
  std::string borrower = {};  // the command
  FleetReport fleet = {};
};

// Shares the rig among jobs, requests, commands and the live watch. While the ports are taken, requests are answered
// from what is remembered of the devices. Each method takes its caller's own connection.
class RigKeeper {
 public:
  RigKeeper(RigOptions own, EventHub& events);

  // From now on the idle rig is watched whenever someone reads telemetry.
  void StartMonitor(const std::filesystem::path& database);
  void PublishSample(const LiveSample& sample);
  // Tells the pages that State has changed.
  void AnnounceDevices();

  // Null for a job that needs nothing of the daemon's rig.
  RigGate::Pass ReserveForJob(const RigOptions& options, const std::stop_token& stop);

  // Nothing when the rig is busy and these ports are new. Throws InputError for a bad spec,
  // or Interrupted.
  std::optional<Plan> PlanJob(Database& database, const ExperimentSpec& spec, const std::stop_token& stop);
  // Throws HttpError when the rig is busy and its devices are not known.
  SettingsTable Settings(Database& database, const RigOptions& options);
  // Throws InputError when `auto` finds no device and has found none before.
  RigState State(Database& database);
  // Without asking any device.
  RigState StateWhileHeld(Database& database, RigState::Holder holder);

  // Runs `use` with the daemon's own devices to itself; one that does not answer has no client. Simulated ones last as
  // long as the daemon. Throws HttpError, saying who has them, while a job or a command does.
  void UseDevices(Database& database, const std::function<void(const Fleet&)>& use);

 private:
  // Runs `use` with the ports to itself. False when a job or a command has them.
  bool UsePorts(const RigOptions& options, const std::function<void()>& use);
  void UseSimulatedDevices(Database& database, const std::function<void(const Fleet&)>& use);
  std::string Borrower() const { return lender_ ? lender_->borrower() : ""; }
  void KeepWatch(const std::filesystem::path& database, const std::stop_token& shutdown);
  void WatchWhileWanted(const std::filesystem::path& database, const std::stop_token& shutdown);

  const RigOptions own_;
  EventHub& events_;
  RigGate gate_;
  std::mutex planning_;  // each plan reads the whole library
  std::mutex simulating_;
  Fleet simulated_;
  DeviceWatch watch_;
  std::optional<PortLender> lender_;
  std::jthread monitor_;
};

}  // namespace tactus
