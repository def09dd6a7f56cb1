#include "harness/cli/experiment_command.h"
#include "harness/cli/objective_flag.h"

namespace tactus {
namespace {

class CompareCommand final : public ExperimentCommand {
 public:
  CompareCommand() : ExperimentCommand(Kind::kCompare) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    arguments.Option("--a", "NAME=VALUE,...", &spec.a, "The configuration to beat (default: the defaults)");
    arguments.Option("--b", "NAME=VALUE,...", &spec.b, "The challenger");
    DeclareObjectiveFlag(arguments, spec);
  }
};

const bool kHasCompare =
    RegisterCommand<CompareCommand>({"compare",
                                     CommandGroup::kExperiments,
                                     "Compare two configurations, stopping once the answer is clear",
                                     {"harness compare --b bayesacf=0.7,cbsstight=8 --music ~/music",
                                      "harness compare --a tracker=bayes --b tracker=agents"}});

}  // namespace
}  // namespace tactus
