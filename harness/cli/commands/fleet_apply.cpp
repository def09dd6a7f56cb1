#include <cstdlib>

#include "harness/base/json.h"
#include "harness/cli/fleet_command.h"
#include "harness/cli/output.h"
#include "harness/cli/reports/fleet_text.h"
#include "harness/fleet/fleet.h"

namespace tactus {
namespace {

class FleetApplyCommand final : public FleetCommand {
 public:
  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kWrite);
    const RolloutReport rollout = ApplyToFleet(database, OpenFleet(database, ports_, stop), options_, stop);
    json_ ? PrintJson(rollout) : Print(RolloutText(rollout));
    return rollout.ok() ? EXIT_SUCCESS : EXIT_FAILURE;
  }

 private:
  void DeclareOwn(Arguments& arguments) override {
    arguments.Option("--promotion", "N", &options_.promotion, "The promotion to apply (default: the latest)");
    arguments.Option("--canary", "DEVICE", &options_.canary, "The id or port of the device that goes first");
    arguments.Option("--keep", "NAMES|all", &options_.keep,
                     "Leave these as they are on devices that were given values of their own");
    arguments.Option("--reset", "NAMES|all", &options_.reset,
                     "Give these the promoted value though they belong to one device, as preamp does");
    arguments.Flag("--dry-run", &options_.dry_run, "Show what would change");
  }

  RolloutOptions options_;
};

const bool kHasFleetApply = RegisterCommand<FleetApplyCommand>(
    {"fleet apply",
     CommandGroup::kFleet,
     "Set, save and verify a promoted set, canary first",
     {"harness fleet apply --dry-run", "harness fleet apply --canary /dev/ttyACM2", "harness fleet apply --keep all"}});

}  // namespace
}  // namespace tactus
