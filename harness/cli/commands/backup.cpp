#include "harness/service/backup.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"

namespace tactus {
namespace {

class BackupCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("FILE", &target_, "The copy to write");
    arguments.Flag("--force", &force_, "Replace FILE if it exists");
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    BackUpDatabase(database, target_, force_);
    const uintmax_t bytes = std::filesystem::file_size(target_);
    if (json_) {
      PrintJson({{"file", target_}, {"bytes", bytes}});
    } else {
      Print(fmt::format("Wrote and checked {} ({:.1f} MB).\n", Printable(target_), static_cast<double>(bytes) / 1e6));
    }
    return 0;
  }

 private:
  std::string target_;
  std::string database_path_;
  bool force_ = false;
  bool json_ = false;
};

const bool kHasBackup = RegisterCommand<BackupCommand>({"backup",
                                                        CommandGroup::kService,
                                                        "Copy the results database safely, even while it is in use",
                                                        {"harness backup /media/usb/tactus-backup.db"}});

}  // namespace
}  // namespace tactus
