#include <cstdlib>

#include "harness/base/json.h"
#include "harness/cli/fleet_command.h"
#include "harness/cli/output.h"
#include "harness/cli/reports/fleet_text.h"
#include "harness/fleet/fleet.h"

namespace tactus {
namespace {

class FleetRollbackCommand final : public FleetCommand {
 public:
  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kWrite);
    const RolloutReport rollout = RollBackFleet(database, OpenFleet(database, ports_, stop), dry_run_);
    json_ ? PrintJson(rollout) : Print(RolloutText(rollout));
    return rollout.ok() ? EXIT_SUCCESS : EXIT_FAILURE;
  }

 private:
  void DeclareOwn(Arguments& arguments) override { arguments.Flag("--dry-run", &dry_run_, "Show what would change"); }

  bool dry_run_ = false;
};

const bool kHasFleetRollback = RegisterCommand<FleetRollbackCommand>(
    {"fleet rollback", CommandGroup::kFleet, "Undo the latest fleet apply", {"harness fleet rollback"}});

}  // namespace
}  // namespace tactus
