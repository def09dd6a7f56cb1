#include "harness/cli/experiment_command.h"

namespace tactus {
namespace {

class LearnCommand final : public ExperimentCommand {
 public:
  LearnCommand() : ExperimentCommand(Kind::kLearn) {}

 private:
  void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) override {
    spec.rig.room = "party";
    arguments.Option("--output,-o", "FILE", &spec.output, "Write the model here; it is also kept in the database");
    arguments.Option("--steps", "N", &spec.steps, "How long to learn (default: by the amount of music, up to 14000)");
    arguments.Flag("--afresh", &spec.afresh, "Begin from nothing, and not from the present model; this takes hours");
  }
};

const bool kHasLearn = RegisterCommand<LearnCommand>(
    {"learn",
     CommandGroup::kExperiments,
     "Train a model on your own music and room, then validate it",
     {"harness learn --music ~/music -o mine.model",
      "harness learn --music ~/music --room ~/responses/ --noise ~/crowds/ -o venue.model",
      "harness learn --music ~/music --ports replay:12 --noise replay:13 -o venue.model"}});

}  // namespace
}  // namespace tactus
