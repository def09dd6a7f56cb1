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
    arguments.Option("--a-image", "UF2", &spec.a_image,
                     "The firmware of a: emulated on a capture, flashed on live boards");
    arguments.Option("--b-image", "UF2", &spec.b_image, "The firmware of b");
    arguments.Option("--a-command", "'PROGRAM {wav}'", &spec.a_command,
                     "For a, a program that prints the beat times of a WAV file");
    arguments.Option("--b-command", "'PROGRAM {wav}'", &spec.b_command, "The same for b");
    arguments.Option("--command-timeout", "S", &spec.command_timeout_s,
                     "Its time limit for a take (default: 10 s more than the take lasts)");
    arguments.Option("--a-model", "FILE", &spec.a_model, "The model of a (default: the firmware's own)");
    arguments.Option("--b-model", "FILE", &spec.b_model, "The model of b");
    DeclareObjectiveFlag(arguments, spec);
  }
};

const bool kHasCompare =
    RegisterCommand<CompareCommand>({"compare",
                                     CommandGroup::kExperiments,
                                     "Compare two configurations, stopping once the answer is clear",
                                     {"harness compare --b bayesacf=0.7,cbsstight=8 --music ~/music",
                                      "harness compare --a tracker=bayes --b tracker=agents",
                                      "harness compare --b-model club.model --music ~/other-music",
                                      "harness compare --a-image old.uf2 --b-image new.uf2 --ports replay:3",
                                      "harness compare --b-command 'aubiotrack -i {wav}' --ports replay:3"}});

}  // namespace
}  // namespace tactus
