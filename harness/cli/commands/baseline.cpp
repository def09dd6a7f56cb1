#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/report/cells.h"
#include "harness/run/baseline_file.h"
#include "harness/run/check_baseline.h"
#include "harness/store/baselines.h"

namespace tactus {
namespace {

class BaselineCommand : public Command {
 public:
  void Declare(Arguments& arguments) final {
    DeclareOwn(arguments);
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

 protected:
  virtual void DeclareOwn(Arguments& arguments) = 0;

  int Answer(const Json& document, const std::string& text) const {
    json_ ? PrintJson(document) : Print(text);
    return 0;
  }

  std::string database_path_;
  std::string name_;

 private:
  bool json_ = false;
};

class BaselineSetCommand final : public BaselineCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Positional("NAME", &name_, "A new name, or one to move on");
    arguments.Positional("ID", &id_, "An evaluate, a capture, a variation or a check");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kWrite);
    const auto names = ListBaselines(database);
    const Json was = names.contains(name_) ? Json(names.at(name_)) : Json();
    NameBaseline(database, name_, FindUsableBaseline(database, id_).id);
    return Answer(
        {{"name", name_}, {"id", id_}, {"previous_id", was}},
        fmt::format("Baseline {} is experiment {}{}.\n", name_, id_, was.is_null() ? "" : "; it was " + was.dump()));
  }

  ExperimentId id_ = 0;
};

class BaselineListCommand final : public BaselineCommand {
  void DeclareOwn(Arguments& /*arguments*/) override {}

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    Json list = Json::array();
    Table table({"name", "experiment", "kind", "rig", "F1", "chance", "what"});
    for (const auto& [name, id] : ListBaselines(database)) {
      const ExperimentRow row = FindExperiment(database, id);
      list.push_back({{"name", name},
                      {"id", id},
                      {"kind", row.kind},
                      {"simulated", row.simulated},
                      {"f1", row.f1},
                      {"chance_f1", row.chance_f1}});
      table.AddRow({name, std::to_string(id), row.kind, row.simulated ? "simulated" : "real", NumberCell(row.f1),
                    NumberCell(row.chance_f1), row.title});
    }
    return Answer({{"baselines", list}}, list.empty()
                                             ? "No baseline has a name; 'harness baseline set NAME ID' gives one.\n"
                                             : table.ToString());
  }
};

class BaselineDeleteCommand final : public BaselineCommand {
  void DeclareOwn(Arguments& arguments) override { arguments.Positional("NAME", &name_, "The name to forget"); }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kWrite);
    ForgetBaseline(database, name_);
    return Answer({{"name", name_}}, fmt::format("The name {} is gone. Its experiment stays.\n", name_));
  }
};

class BaselineExportCommand final : public BaselineCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Positional("BASELINE", &name_, "Its name, or the id of an experiment");
    arguments.Required("--output,-o", "FILE", &file_, "The file to write");
    arguments.Flag("--force", &replaces_, "Replace the file if it exists");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    const ExperimentId id = FindBaseline(database, name_);
    const std::string needs = ExportBaseline(database, id, file_, replaces_);
    return Answer({{"id", id}, {"file", file_}, {"note", needs}},
                  fmt::format("Wrote experiment {} to {}. {}\n", id, Printable(file_), needs));
  }

  std::string file_;
  bool replaces_ = false;
};

class BaselineImportCommand final : public BaselineCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Positional("FILE", &file_, "Written by 'harness baseline export' or 'harness captures export'");
    arguments.Option("--name", "NAME", &name_, "Give it this name, or move the name to it");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kCreate);
    const ExperimentId id = ImportBaseline(database, file_);
    if (!name_.empty()) NameBaseline(database, name_, id);
    return Answer({{"id", id}, {"name", name_}},
                  fmt::format("It is experiment {0} here: harness check --baseline {1}\n", id,
                              name_.empty() ? std::to_string(id) : name_));
  }

  std::string file_;
};

const bool kHasBaselineCommands =
    RegisterCommand<BaselineSetCommand>({"baseline set",
                                         CommandGroup::kResults,
                                         "Name an experiment as a baseline for check, or move the name on",
                                         {"harness baseline set main 4"}}) &&
    RegisterCommand<BaselineListCommand>(
        {"baseline list", CommandGroup::kResults, "List the named baselines", {"harness baseline list"}}) &&
    RegisterCommand<BaselineDeleteCommand>(
        {"baseline delete", CommandGroup::kResults, "Forget a baseline's name", {"harness baseline delete main"}}) &&
    RegisterCommand<BaselineExportCommand>({"baseline export",
                                            CommandGroup::kResults,
                                            "Write a baseline to one file, for another machine",
                                            {"harness baseline export main -o main.baseline"}}) &&
    RegisterCommand<BaselineImportCommand>({"baseline import",
                                            CommandGroup::kResults,
                                            "Read a baseline from such a file",
                                            {"harness baseline import main.baseline --name main"}});

}  // namespace
}  // namespace tactus
