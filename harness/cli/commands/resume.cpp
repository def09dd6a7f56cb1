#include <fmt/core.h>

#include "harness/base/log.h"
#include "harness/cli/run_experiment.h"
#include "harness/cli/stored_experiment_command.h"

namespace tactus {
namespace {

class ResumeCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Option("--ports", "LIST", &ports_,
                     "Where the experiment's devices are now, if they have moved or some have died");
  }

  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kWrite);
    if (FindExperiment(database, id_).status == status::kFinished) {
      LogInfo(fmt::format("Experiment {} is already finished.", id_));
    } else {
      ResumeExperiment(database, id_, ports_, stop);
    }
    PrintExperiment(database, id_, json_);
    return ExitStatusOf(database, id_);
  }

  std::vector<std::string> ports_;
};

const bool kHasResume =
    RegisterCommand<ResumeCommand>({"resume",
                                    CommandGroup::kExperiments,
                                    "Finish an experiment that was cut short",
                                    {"harness resume 3", "harness resume 3 --ports /dev/ttyACM0,/dev/ttyACM4"}});

}  // namespace
}  // namespace tactus
