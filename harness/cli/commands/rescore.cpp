#include "harness/run/rescore.h"

#include <fmt/core.h>

#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/cli/run_experiment.h"
#include "harness/cli/stored_experiment_command.h"

namespace tactus {
namespace {

class RescoreCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Option("--labels", "DIR", &labels_dir_,
                     "Use the labels in this folder (default: read the experiment's own again)");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kWrite);
    const Rescored rescored = Rescore(database, id_, labels_dir_);
    LogInfo(fmt::format("New labels for {}; the scores of {} changed.",
                        Count(rescored.relabelled_tracks.size(), "track"), Count(rescored.changed_takes, "take")));
    PrintExperiment(database, id_, json_);
    return 0;
  }

  std::string labels_dir_;
};

const bool kHasRescore =
    RegisterCommand<RescoreCommand>({"rescore",
                                     CommandGroup::kResults,
                                     "Score a stored experiment's raw events again, without playing",
                                     {"harness rescore 3", "harness rescore 3 --labels corrected-labels"}});

}  // namespace
}  // namespace tactus
