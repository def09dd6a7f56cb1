#include "harness/report/export.h"

#include <fmt/core.h>

#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/stored_experiment_command.h"

namespace tactus {
namespace {

class ExportCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Option("--format", "csv|json", &format_,
                     "JSON adds the report and raw events (default: by the file's ending, else csv)");
    arguments.Flag("--csv", &csv_, "The same as --format csv");
    arguments.Option("--output,-o", "FILE", &output_path_, "Write here instead of to standard output");
  }

  int Run(const std::stop_token& /*stop*/) override {
    const bool as_json = WantsJson();
    Database database(database_path_, Database::Access::kRead);
    std::error_code missing;
    if (std::filesystem::equivalent(output_path_, database.path(), missing))
      throw InputError(output_path_ + ": this is the results database itself");
    const std::string text = as_json ? ExportJson(database, id_) : ExportCsv(database, id_);
    output_path_.empty() ? Print(text) : WriteFileAtomically(output_path_, text);
    return 0;
  }

  bool WantsJson() const {
    const std::string format = Lowercase(format_);
    if (!format.empty() && format != "csv" && format != "json")
      throw InputError(fmt::format("--format is csv or json, not '{}'", format_));
    const bool json = json_ || format == "json";
    const bool csv = csv_ || format == "csv";
    if (json && csv) throw InputError("choose CSV or JSON, not both");
    return json || (!csv && Lowercase(output_path_).ends_with(".json"));
  }

  std::string format_;
  bool csv_ = false;
  std::string output_path_;
};

const bool kHasExport =
    RegisterCommand<ExportCommand>({"export",
                                    CommandGroup::kResults,
                                    "Write a stored experiment as CSV or JSON",
                                    {"harness export 3 > sweep.csv", "harness export 3 -o sweep.json"}});

}  // namespace
}  // namespace tactus
