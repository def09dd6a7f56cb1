#include "harness/cli/experiment_command.h"

namespace tactus {
namespace {

class EvaluateCommand final : public ExperimentCommand {
 public:
  EvaluateCommand() : ExperimentCommand(Kind::kEvaluate) {}

 private:
  void DeclareOwn(Arguments& /*arguments*/, ExperimentSpec& /*spec*/) override {}
};

const bool kHasEvaluate = RegisterCommand<EvaluateCommand>(
    {"evaluate",
     CommandGroup::kExperiments,
     "Score one configuration on every track",
     {"harness evaluate", "harness evaluate --music ~/music --set tracker=bayes --room club"}});

}  // namespace
}  // namespace tactus
