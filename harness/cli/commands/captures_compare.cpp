#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/run/replay/replay_comparison.h"

namespace tactus {
namespace {

std::string ReplayComparisonText(const ReplayComparison& comparison) {
  Table sides({"side", "experiment", "build", "settings", "F1"});
  for (const auto& [name, side] : {std::pair("a", comparison.a), std::pair("b", comparison.b)})
    sides.AddRow({name, std::to_string(side.id), side.build, side.settings, fmt::format("{:.3f}", side.f1)});
  Table tracks({"track", "a", "b", "b - a"});
  for (const auto& [id, a, b] : comparison.tracks)
    tracks.AddRow({id, fmt::format("{:.3f}", a), fmt::format("{:.3f}", b), fmt::format("{:+.3f}", b - a)});
  return fmt::format("On capture {}{}\n\n{}\n{}\n{}\n", comparison.capture, comparison.simulated ? " (simulated)" : "",
                     sides.ToString(), tracks.ToString(), comparison.summary);
}

class CapturesCompareCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("A", &a_, "A capture, or an evaluate that replayed it");
    arguments.Positional("B", &b_, "Another evaluate that replayed it, such as one by a changed build");
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    const ReplayComparison comparison = CompareReplays(database, a_, b_);
    json_ ? PrintJson(comparison) : Print(ReplayComparisonText(comparison));
    return 0;
  }

 private:
  ExperimentId a_ = 0;
  ExperimentId b_ = 0;
  std::string database_path_;
  bool json_ = false;
};

const bool kHasCapturesCompare =
    RegisterCommand<CapturesCompareCommand>({"captures compare",
                                             CommandGroup::kResults,
                                             "Compare two stored replays of one capture, take by take",
                                             {"harness captures compare 4 5"}});

}  // namespace
}  // namespace tactus
