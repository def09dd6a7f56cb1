#include "harness/cli/experiment_command.h"

namespace tactus {
namespace {

class VariationCommand final : public ExperimentCommand {
 public:
  VariationCommand() : ExperimentCommand(Kind::kVariation) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    arguments.Option("--difference", "F1", &spec.difference, "Say how many plays it takes to show this difference");
  }
};

const bool kHasVariation =
    RegisterCommand<VariationCommand>({"variation",
                                       CommandGroup::kExperiments,
                                       "Give every device the same settings, and find those that differ",
                                       {"harness variation --ports auto --music ~/music",
                                        "harness variation --ports sim:4 --sim-fault 2:weak-mic --difference 0.03"}});

}  // namespace
}  // namespace tactus
