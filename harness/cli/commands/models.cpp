#include "harness/store/models.h"

#include <fmt/core.h>

#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"

namespace tactus {
namespace {

// These commands work without a database too, on files and on the model that this program was built with.
class ModelsCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

 protected:
  std::string DatabaseIfAny() const {
    std::error_code unreadable;
    return !std::filesystem::exists(database_path_, unreadable) && !unreadable ? ":memory:" : database_path_;
  }

  ModelFile Named(const std::string& path_or_id) const {
    Database database(DatabaseIfAny(), Database::Access::kRead);
    return ReadNamedModel(database, path_or_id);
  }

  std::string database_path_;
  bool json_ = false;
};

class ModelsListCommand final : public ModelsCommand {
  int Run(const std::stop_token& /*stop*/) override {
    Database database(DatabaseIfAny(), Database::Access::kRead);
    const std::vector<ModelFile> models = ListModels(database);
    Table table({"id", "size", "learnt from"});
    for (const ModelFile& model : models) {
      table.AddRow({model.id() + (model == ModelFile::Shipped() ? " (default)" : ""),
                    fmt::format("{} KB", (model.bytes().size() + 1023) / 1024), model.summary()});
    }
    json_ ? PrintJson({{"models", models}}) : Print(table.ToString());
    return 0;
  }
};

class ModelsShowCommand final : public ModelsCommand {
  void Declare(Arguments& arguments) override {
    arguments.Positional("FILE|ID", &name_, "A model file, or the id of a kept model");
    ModelsCommand::Declare(arguments);
  }

  int Run(const std::stop_token& /*stop*/) override {
    const ModelFile model = Named(name_);
    std::string text = fmt::format("Model {}, {} bytes\n", model.id(), model.bytes().size());
    for (const std::string& line : Split(model.note(), '\n')) text += Printable(line) + "\n";
    json_ ? PrintJson(model) : Print(text);
    return 0;
  }

  std::string name_;
};

class ModelsExportCommand final : public ModelsCommand {
  void Declare(Arguments& arguments) override {
    arguments.Positional("ID", &name_, "The id of a kept model");
    arguments.Required("--output,-o", "FILE", &file_, "The file to write");
    ModelsCommand::Declare(arguments);
  }

  int Run(const std::stop_token& /*stop*/) override {
    const ModelFile model = Named(name_);
    std::error_code unreadable;
    if (std::filesystem::exists(file_, unreadable)) throw InputError(file_ + ": exists already; choose another name");
    model.Write(file_);
    json_ ? PrintJson({{"id", model.id()}, {"file", file_}})
          : Print(fmt::format("Wrote model {} to {}.\n", model.id(), Printable(file_)));
    return 0;
  }

  std::string name_;
  std::string file_;
};

const bool kHasModelsList = RegisterCommand<ModelsListCommand>(
    {"models list", CommandGroup::kResults, "List the models that are kept", {"harness models list"}});
const bool kHasModelsShow = RegisterCommand<ModelsShowCommand>({"models show",
                                                                CommandGroup::kResults,
                                                                "Check a model, and say what it learnt from",
                                                                {"harness models show club.model"}});
const bool kHasModelsExport = RegisterCommand<ModelsExportCommand>({"models export",
                                                                    CommandGroup::kResults,
                                                                    "Write a kept model to a file",
                                                                    {"harness models export 5c1e77a0 -o club.model"}});

}  // namespace
}  // namespace tactus
