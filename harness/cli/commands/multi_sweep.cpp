#include "harness/cli/experiment_command.h"
#include "harness/cli/objective_flag.h"

namespace tactus {
namespace {

class MultiSweepCommand final : public ExperimentCommand {
 public:
  MultiSweepCommand() : ExperimentCommand(Kind::kMultiSweep) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    arguments.Option("--params", "NAMES", &spec.params, "Settings to sweep, each by itself");
    arguments.Option("--modes", "CATEGORIES", &spec.modes,
                     "Sweep whole categories, such as ensemble, rhythm, bayesian");
    arguments.Option(
        "--values", "LIST", &spec.values,
        "Values and LOW:HIGH:STEP ranges; NAME= keeps what follows for one setting (default: the suggested ones)");
    arguments.Flag("--race", &spec.race, "Drop values that cannot come first, and give their devices to the rest");
    arguments.Flag("--grid", &spec.grid, "Cross the settings, and show how they interact");
    DeclareObjectiveFlag(arguments, spec);
  }
};

const bool kHasMultiSweep = RegisterCommand<MultiSweepCommand>(
    {"multi-sweep",
     CommandGroup::kExperiments,
     "Try several values of each setting, and say which wins",
     {"harness multi-sweep --ports sim:4 --params bayesacf",
      "harness multi-sweep --ports auto --music ~/music --params bayesacf --values 0:1:0.1 --race",
      "harness multi-sweep --params bayesacf,cbsstight --values bayesacf=0,1,cbsstight=3,8 --grid"}});

}  // namespace
}  // namespace tactus
