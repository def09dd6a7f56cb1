#include "harness/cli/help.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "harness/cli/command.h"

namespace tactus {

std::vector<CommandEntry>& AllCommands() {
  static std::vector<CommandEntry> commands;
  return commands;
}

std::string CommandOverview(std::string_view prefix) {
  constexpr std::array kHeadings = {"Experiments", "Results", "Music", "The rig", "The fleet", "The daemon"};
  std::map<CommandGroup, std::map<std::string, std::string>> groups;
  size_t name_width = 0;
  for (const auto& [info, create] : AllCommands()) {
    if (!info.name.starts_with(prefix)) continue;
    groups[info.group][info.name] = info.summary;
    name_width = std::max(name_width, info.name.size());
  }
  std::string text = "Finds the settings that make your lights follow the beat.\nUsage: harness COMMAND [OPTIONS]\n";
  for (const auto& [group, commands] : groups) {
    text += fmt::format("\n{}:\n", kHeadings.at(static_cast<size_t>(group)));
    for (const auto& [name, summary] : commands) text += fmt::format("  {:<{}}  {}\n", name, name_width, summary);
  }
  return text +
         "\nExample:\n  harness multi-sweep --ports sim:4 --params bayesacf\n"
         "\n'harness COMMAND --help' gives a command's options and examples.\n";
}

}  // namespace tactus
