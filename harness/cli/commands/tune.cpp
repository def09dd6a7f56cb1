#include "harness/cli/experiment_command.h"
#include "harness/cli/objective_flag.h"

namespace tactus {
namespace {

class TuneCommand final : public ExperimentCommand {
 public:
  TuneCommand() : ExperimentCommand(Kind::kTune) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    arguments.Option("--params", "NAMES", &spec.params,
                     "Settings to search together (default: it finds those that matter)");
    arguments.Option("--modes", "CATEGORIES", &spec.modes, "Search whole categories of settings");
    arguments.Option("--budget", "PLAYS", &spec.budget,
                     "The most plays to spend, validation included (default: 100, or 400 with no settings named; twice "
                     "that on a replay)");
    arguments.Option("--screen", "sim:N", &spec.screen, "Search in simulation, and play only the finalists on the rig");
    DeclareObjectiveFlag(arguments, spec);
  }
};

const bool kHasTune = RegisterCommand<TuneCommand>(
    {"tune",
     CommandGroup::kExperiments,
     "Find the settings that matter, search them together, then validate the best",
     {"harness tune --ports auto --music ~/music --replay",
      "harness tune --params bayesacf,bayescomb,cbsstight --budget 120 --music ~/music",
      "harness tune --ports auto --screen sim:4 --params bayesacf,cbssthresh --budget 40"}});

}  // namespace
}  // namespace tactus
