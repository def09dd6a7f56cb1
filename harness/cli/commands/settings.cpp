#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

std::string AllowedValues(const SettingInfo& setting) {
  if (setting.type == SettingInfo::Type::kBool) return "on, off";
  if (setting.type == SettingInfo::Type::kChoice) return Join(setting.choices, ", ");
  return std::string(Trim(fmt::format("{} to {} {}", setting.min, setting.max, setting.unit)));
}

std::string SettingMeaning(const SettingInfo& setting) {
  std::vector<std::string> conditions;
  if (!setting.trackers.empty()) conditions.push_back("for " + Join(setting.trackers, ", "));
  if (!setting.needs.empty()) conditions.push_back("needs " + setting.needs);
  return setting.help + (conditions.empty() ? "" : " (" + Join(conditions, "; ") + ")");
}

// One table for each category, in the order of their first settings.
std::string SettingsByCategory(SettingsTable settings) {
  std::vector<std::string> sections;
  while (!settings.empty()) {
    const std::string category = settings.front().category;
    Table table({"setting", "default", "values", "meaning"});
    std::erase_if(settings, [&](const SettingInfo& setting) {
      if (setting.category != category) return false;
      table.AddRow({setting.name, setting.default_value, AllowedValues(setting), SettingMeaning(setting)});
      return true;
    });
    sections.push_back(fmt::format("[{}]\n{}", Printable(category), table.ToString()));
  }
  return Join(sections, "\n");
}

class SettingsCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    rig_.ports = {"sim:1"};
    arguments.Option("--ports", "PORT", &rig_.ports, "The device to ask");
    arguments.Option("--search", "TEXT", &search_, "Only settings whose name, category or meaning holds this text");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database scratch(":memory:", Database::Access::kCreate);
    StoredRigMemory memory(scratch);
    SettingsTable settings = OpenRig(rig_, memory)->devices().front().settings;
    std::erase_if(settings, [&](const SettingInfo& setting) {
      const std::string text = fmt::format("{} {} {}", setting.name, setting.category, SettingMeaning(setting));
      return Lowercase(text).find(Lowercase(search_)) == std::string::npos;
    });
    if (settings.empty()) throw InputError(fmt::format("no setting matches '{}'", search_));
    json_ ? PrintJson({{"settings", settings}}) : Print(SettingsByCategory(settings));
    return 0;
  }

 private:
  RigOptions rig_;
  std::string search_;
  bool json_ = false;
};

const bool kHasSettings =
    RegisterCommand<SettingsCommand>({"settings",
                                      CommandGroup::kRig,
                                      "List a device's settings with their defaults and ranges",
                                      {"harness settings --search bayes", "harness settings --ports /dev/ttyACM0"}});

}  // namespace
}  // namespace tactus
