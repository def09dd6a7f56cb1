#include "harness/cli/experiment_command.h"

namespace tactus {
namespace {

class CaptureCommand final : public ExperimentCommand {
 public:
  CaptureCommand() : ExperimentCommand(Kind::kCapture) {}

 private:
  void DeclareOwn(Arguments& /*arguments*/, ExperimentSpec& /*spec*/) override {}
};

const bool kHasCapture = RegisterCommand<CaptureCommand>(
    {"capture",
     CommandGroup::kExperiments,
     "Play each track once, and keep what the microphones heard (voices included) for replays",
     {"harness capture --ports auto --music ~/music", "harness multi-sweep --ports replay:1 --params bayesacf"}});

}  // namespace
}  // namespace tactus
