#include <algorithm>
#include <cstdlib>

#include "harness/base/json.h"
#include "harness/cli/fleet_command.h"
#include "harness/cli/output.h"
#include "harness/cli/reports/fleet_text.h"
#include "harness/fleet/fleet.h"

namespace tactus {
namespace {

class FleetStatusCommand final : public FleetCommand {
 public:
  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kCreate);
    const FleetReport status = FleetStatus(database, OpenFleet(database, ports_, stop));
    json_ ? PrintJson(status) : Print(FleetStatusText(status));
    const bool all_answered = std::ranges::all_of(status.devices, &std::string::empty, &MemberStatus::error);
    return all_answered ? EXIT_SUCCESS : EXIT_FAILURE;
  }
};

const bool kHasFleetStatus =
    RegisterCommand<FleetStatusCommand>({"fleet status",
                                         CommandGroup::kFleet,
                                         "Show each device's build, version, promotion and drift",
                                         {"harness fleet status"}});

}  // namespace
}  // namespace tactus
