#include "harness/cli/run_experiment.h"
#include "harness/cli/stored_experiment_command.h"

namespace tactus {
namespace {

class ShowCommand final : public StoredExperimentCommand {
  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    PrintExperiment(database, id_, json_);
    return 0;
  }
};

const bool kHasShow = RegisterCommand<ShowCommand>({"show",
                                                    CommandGroup::kResults,
                                                    "Print a stored experiment's report",
                                                    {"harness show 3", "harness show 3 --json"}});

}  // namespace
}  // namespace tactus
