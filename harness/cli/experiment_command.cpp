#include "harness/cli/experiment_command.h"

#include <filesystem>

#include "harness/base/json.h"
#include "harness/cli/output.h"
#include "harness/cli/run_experiment.h"
#include "harness/cli/shared_flags.h"
#include "harness/report/param_tuner_files.h"
#include "harness/report/plans.h"

namespace tactus {

void ExperimentCommand::Declare(Arguments& arguments) {
  DeclareOwn(arguments, spec_);
  DeclareSetFlag(arguments, spec_.set);
  DeclareModelFlag(arguments, spec_.model);
  arguments.Option("--repeats", "N", &spec_.repeats, "Times that each track is measured");
  DeclareLibraryFlags(arguments, spec_.library);
  DeclareRigFlags(arguments, spec_.rig);
  if (!InfoOf(spec_.kind).keeps_sound && !InfoOf(spec_.kind).learns) {
    arguments.Flag("--replay", &spec_.replay,
                   "Play each track once, recording the room, and try every configuration on that");
  }
  DeclareDatabaseFlag(arguments, database_path_);
  if (!InfoOf(spec_.kind).param_tuner_file.empty()) {
    arguments.Option("--output,-o", "DIR", &output_dir_, "Also write the result file of param-tuner into this folder");
    arguments.Flag("--record-audio", &record_levels_, "Add the devices' level samples to that file");
  }
  arguments.Flag("--dry-run", &dry_run_, "Print the plan and how long it would take, and play nothing");
  DeclareJsonFlag(arguments, json_);
}

int ExperimentCommand::Run(const std::stop_token& stop) {
  if (dry_run_) {
    // An existing database may hold a calibration, or lead to the daemon; a dry run creates none.
    std::error_code unreadable;
    Database database(std::filesystem::exists(database_path_, unreadable) ? database_path_ : ":memory:",
                      Database::Access::kCreate);
    const Plan plan = PlanExperiment(database, WithKeptModels(database, spec_), stop);
    json_ ? PrintJson(plan) : Print(PlanText(plan));
    return 0;
  }
  if (record_levels_ && output_dir_.empty()) output_dir_ = "tuning-results";
  if (!output_dir_.empty()) PrepareParamTunerFolder(output_dir_);
  Database database(database_path_, Database::Access::kCreate);
  const ExperimentId id = RunExperiment(database, WithKeptModels(database, spec_), stop);
  PrintExperiment(database, id, json_);
  if (!output_dir_.empty()) WriteParamTunerFile(database, id, output_dir_, record_levels_);
  return 0;
}

}  // namespace tactus
