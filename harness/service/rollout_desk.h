#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "harness/service/rig_keeper.h"

namespace tactus {

// A rollout or a rollback through the daemon: planned, under way or over.
struct RolloutState {
  bool is_rollback = false;
  bool is_running = false;
  RolloutReport report = {};
  std::string plan = {};  // a fingerprint of what it was to change
};

// Applies and rolls back promotions on the daemon's devices, one request at a time, and remembers how the latest went.
// Devices that do not answer are left out, and named.
class RolloutDesk {
 public:
  explicit RolloutDesk(RigKeeper& rig) : rig_(rig) {}

  // Given the `plan` of a dry run, they change nothing unless it is still the plan. Both throw HttpError for that and
  // while the devices are taken, and otherwise as ApplyToFleet and RollBackFleet do.
  RolloutState Apply(Database& database, const RolloutOptions& options, const std::string& plan,
                     const std::stop_token& stop);
  RolloutState RollBack(Database& database, bool dry_run, const std::string& plan);

  // Dry runs do not count.
  std::optional<RolloutState> Latest() const;

 private:
  using Work = std::function<RolloutReport(const Fleet&, bool dry_run, const RolloutObserver&)>;

  RolloutState Run(Database& database, bool is_rollback, bool dry_run, const std::string& plan, const Work& work);
  void Show(std::optional<RolloutState> state);

  RigKeeper& rig_;
  mutable std::mutex mutex_;
  std::optional<RolloutState> latest_;
};

}  // namespace tactus
