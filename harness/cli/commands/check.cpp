#include <fmt/core.h>

#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/cli/objective_flag.h"
#include "harness/cli/output.h"
#include "harness/cli/run_experiment.h"
#include "harness/cli/shared_flags.h"
#include "harness/report/check_reports.h"
#include "harness/report/plans.h"
#include "harness/run/baseline_file.h"
#include "harness/run/check_baseline.h"

namespace tactus {
namespace {

class CheckCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Required("--baseline", "ID|NAME|FILE", &asked_.baseline, "The stored experiment to measure again");
    arguments.Option("--max-loss", "F1", &asked_.max_loss, "Fail on a mean loss past this (default: 0.02)");
    arguments.Option("--image", "UF2", &asked_.image,
                     "The firmware to test (default: this program's, or what live boards run)");
    DeclareSetFlag(arguments, asked_.set);
    DeclareModelFlag(arguments, asked_.model);
    DeclareObjectiveFlag(arguments, asked_);
    arguments.Option("--junit", "FILE", &junit_path_, "Also write a JUnit XML report");
    arguments.Option("--markdown", "FILE", &markdown_path_, "Also write a summary for a pull request");
    arguments.Option("--music", "DIR", &asked_.library.music_dir, "Where the baseline's music is now, if it has moved");
    arguments.Option("--ports", "LIST", &ports_, "Where the baseline's boards are now, if they have moved");
    arguments.Option("--audio-device", "NAME", &audio_device_,
                     "ALSA device that drives the speakers (default: the baseline's)");
    arguments.Flag("--allow-flash-writes", &asked_.rig.allow_flash_writes,
                   "Go on even if that writes a board's flash for good");
    arguments.Option("--sim-fault", "INDEX:KIND", &asked_.rig.sim_faults, "Spoil a simulated device, as in 2:weak-mic");
    DeclareDatabaseFlag(arguments, database_path_);
    arguments.Flag("--dry-run", &dry_run_, "Print the plan and how long it would take, and play nothing");
    DeclareJsonFlag(arguments, json_);
  }

  // Status 1 is kept for a regression, so whatever prevents a verdict gives 2.
  int Run(const std::stop_token& stop) override {
    // This proves that the reports can be written, and leaves no old pass behind after a kill.
    WriteErrorReports("The check did not finish.");
    try {
      return Measure(stop);
    } catch (const std::exception& error) {
      WriteErrorReports(error.what());
      throw InputError(error.what());
    }
  }

 private:
  int Measure(const std::stop_token& stop) {
    std::error_code unreadable;
    const bool is_scratch = dry_run_ && !std::filesystem::exists(database_path_, unreadable);
    Database database(is_scratch ? ":memory:" : database_path_, Database::Access::kCreate);
    const ExperimentSpec spec = WholeSpec(database);
    if (dry_run_) {
      const Plan plan = PlanExperiment(database, spec, stop);
      json_ ? PrintJson(plan) : Print(PlanText(plan));
      return 0;
    }
    const ExperimentId id = RunExperiment(database, spec, stop);
    const StoredExperiment check = LoadExperiment(database, id);
    if (!junit_path_.empty()) WriteFileAtomically(junit_path_, CheckJunit(check, DatabaseFlag(database)));
    if (!markdown_path_.empty()) WriteFileAtomically(markdown_path_, CheckMarkdown(check, DatabaseFlag(database)));
    PrintExperiment(database, id, json_);
    return ExitStatusOf(database, id);
  }

  ExperimentSpec WholeSpec(Database& database) const {
    ExperimentSpec spec = WithKeptModels(database, asked_);
    const ExperimentId baseline = FindOrImportBaseline(database, asked_.baseline);
    const ExperimentSpec before = SpecToCheck(database, baseline);
    const bool is_live = !NamesCapture(before) && !IsVirtual(before.rig);
    spec.baseline = before.baseline;
    spec.rig.ports = ports_.empty() ? before.rig.ports : ports_;
    spec.rig.audio_device = audio_device_.empty() ? before.rig.audio_device : audio_device_;
    if (spec.rig.ports != before.rig.ports && !is_live) {
      throw InputError(fmt::format(
          "experiment {} ran on {}, and a check has the same rig; --ports only says where live boards are now",
          baseline, before.rig.ports.front()));
    }
    return WithBaselineConditions(database, spec);
  }

  void WriteErrorReports(const std::string& error) const {
    if (dry_run_) return;
    for (const std::string& path : {junit_path_, markdown_path_}) {
      std::error_code missing;
      if (std::filesystem::equivalent(path, database_path_, missing) ||
          std::filesystem::equivalent(path, asked_.baseline, missing))
        throw InputError(path + ": a report would overwrite the database or the baseline");
    }
    if (!junit_path_.empty()) WriteFileAtomically(junit_path_, ErrorJunit(error));
    if (!markdown_path_.empty()) WriteFileAtomically(markdown_path_, ErrorMarkdown(error));
  }

  ExperimentSpec asked_;
  std::vector<std::string> ports_;
  std::string audio_device_;
  std::string junit_path_;
  std::string markdown_path_;
  std::string database_path_;
  bool dry_run_ = false;
  bool json_ = false;
};

const bool kHasCheck = RegisterCommand<CheckCommand>(
    {"check",
     CommandGroup::kExperiments,
     "Measure again as a stored experiment did, and exit with 1 if things got worse",
     {"harness check --baseline 4", "harness check --baseline main --image build/firmware/tactus.uf2 --junit check.xml",
      "harness check --baseline main.baseline --max-loss 0.01 --markdown summary.md"}});

}  // namespace
}  // namespace tactus
