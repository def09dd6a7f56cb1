#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/run/behaviour/suite.h"

namespace tactus {
namespace {

std::string BehaviourText(const BehaviourReport& report) {
  std::vector<std::string> headings = report.trackers;
  headings.insert(headings.begin(), "simulated");
  Table table(headings);
  std::string failures;
  for (const auto& [scenario, shortfalls] : report.rows) {
    std::vector<std::string> cells = {scenario.name};
    for (size_t i = 0; i < shortfalls.size(); ++i) {
      cells.emplace_back(shortfalls[i].empty() ? "pass" : "FAIL");
      if (!shortfalls[i].empty())
        failures += fmt::format("\n{}, {}: {}", report.trackers[i], scenario.name, shortfalls[i]);
    }
    table.AddRow(cells);
  }
  return table.ToString() + failures + (failures.empty() ? "" : "\n");
}

Json BehaviourJson(const BehaviourReport& report) {
  Json rows = Json::array();
  for (const auto& [scenario, shortfalls] : report.rows) {
    Json& row = rows.emplace_back(Json{{"name", scenario.name}, {"description", scenario.description}});
    for (size_t i = 0; i < shortfalls.size(); ++i) {
      row["results"][report.trackers[i]] = {{"pass", shortfalls[i].empty()}, {"shortfall", shortfalls[i]}};
    }
  }
  return {{"simulated", true}, {"trackers", report.trackers}, {"rows", rows}};
}

class BehaviourCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    rig_.ports = {"sim:1"};
    arguments.Option("--trackers", "NAMES", &trackers_, "Only these trackers");
    DeclareSetFlag(arguments, assignments_);
    arguments.Option("--ports", "PORT", &rig_.ports, "sim:1, or emu:IMAGE.uf2 to run a firmware image");
    DeclareSimulationFlags(arguments, rig_);
    arguments.Option("--gain,-g", "0..80", &rig_.gain, "Hold the microphone at this hardware gain");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    const BehaviourReport report = RunBehaviourSuite(rig_, trackers_, assignments_, stop);
    json_ ? PrintJson(BehaviourJson(report)) : Print(BehaviourText(report));
    return 0;
  }

 private:
  RigOptions rig_;
  std::vector<std::string> trackers_;
  std::vector<std::string> assignments_;
  bool json_ = false;
};

const bool kHasBehaviour = RegisterCommand<BehaviourCommand>(
    {"behaviour",
     CommandGroup::kExperiments,
     "Check how each tracker locks, follows changes and keeps quiet",
     {"harness behaviour", "harness behaviour --trackers bayes --set cbssthresh=0 --room club"}});

}  // namespace
}  // namespace tactus
