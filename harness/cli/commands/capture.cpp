#include "harness/cli/experiment_command.h"

namespace tactus {
namespace {

class CaptureCommand final : public ExperimentCommand {
 public:
  CaptureCommand() : ExperimentCommand(Kind::kCapture) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    arguments.Option("--listen", "S", &spec.listen_s, "Play nothing, and keep this many seconds of the room");
  }
};

const bool kHasCapture = RegisterCommand<CaptureCommand>(
    {"capture",
     CommandGroup::kExperiments,
     "Play each track once, and keep what the microphones heard (voices included) for replays",
     {"harness capture --ports auto --music ~/music", "harness multi-sweep --ports replay:1 --params bayesacf",
      "harness capture --ports auto --listen 300"}});

}  // namespace
}  // namespace tactus
