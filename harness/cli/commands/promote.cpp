#include "harness/promotion/promote.h"

#include <fmt/core.h>

#include <cstdlib>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/cli/output.h"
#include "harness/cli/reports/promotion_text.h"
#include "harness/cli/run_experiment.h"
#include "harness/cli/stored_experiment_command.h"
#include "harness/promotion/validation_plan.h"

namespace tactus {
namespace {

class PromoteCommand final : public StoredExperimentCommand {
 public:
  int Run(const std::stop_token& stop) override {
    const bool writes = validate_ || !options_.dry_run;
    Database database(database_path_, writes ? Database::Access::kWrite : Database::Access::kRead);
    const Promotion promotion = Promote(database, validate_ ? Validated(database, stop) : id_, options_);
    json_ ? PrintJson(promotion) : Print(PromotionText(promotion));
    return promotion.allowed ? EXIT_SUCCESS : EXIT_FAILURE;
  }

 private:
  void DeclareOwn(Arguments& arguments) override {
    arguments.Option("--firmware", "DIR", &options_.firmware_dir, "The firmware's source");
    arguments.Flag("--without-source", &options_.without_source, "Only record it, for 'harness fleet apply'");
    arguments.Flag("--dry-run", &options_.dry_run, "Show the diff and the evidence, and change nothing");
    arguments.Flag("--validate", &validate_,
                   "Run what the evidence lacks: a comparison on unheard music, a live check of a replay");
    arguments.Option("--music", "DIR", &options_.music_dir,
                     "Where to find unheard music (default: the experiment's library)");
    arguments.Flag("--allow-simulated", &options_.allow_simulated, "Accept a result from simulated devices");
    arguments.Flag("--force", &options_.force, "Accept a result whatever its evidence lacks, and record that");
  }

  // The experiment to promote by: a new comparison, if this one needs it. That may in turn need a live check.
  ExperimentId Validated(Database& database, const std::stop_token& stop) const {
    PromoteOptions preview = options_;
    preview.dry_run = true;
    ExperimentId evidence = id_;
    std::optional<Promotion::Validation> missing = Promote(database, evidence, preview).validation;
    if (missing && missing->spec.kind != Kind::kCapture) {
      evidence = Compared(database, missing->spec, stop);
      missing = Promote(database, evidence, preview).validation;
    }
    if (missing && missing->spec.kind == Kind::kCapture) {
      LogInfo("Checking that the boards do what the replay says.");
      RunExperiment(database, missing->spec, stop);
    }
    return evidence;
  }

  ExperimentId Compared(Database& database, const ExperimentSpec& spec, const std::stop_token& stop) const {
    if (const std::optional<ExperimentId> done = FindSameExperiment(database, spec, id_)) {
      LogInfo(fmt::format("Experiment {} has made this comparison already, and its result stands.", *done));
      return *done;
    }
    const ExperimentId comparison = RunExperiment(database, spec, stop);
    LogInfo(fmt::format("The comparison is experiment {0}; 'harness show {0}' prints it.", comparison));
    return comparison;
  }

  PromoteOptions options_;
  bool validate_ = false;
};

const bool kHasPromote =
    RegisterCommand<PromoteCommand>({"promote",
                                     CommandGroup::kResults,
                                     "Make a validated winner the firmware's defaults",
                                     {"harness promote 12 --dry-run", "harness promote 11 --validate",
                                      "harness promote 11 --validate --music ~/other-music"}});

}  // namespace
}  // namespace tactus
