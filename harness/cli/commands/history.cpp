#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/report/commit_trend.h"
#include "harness/report/documents.h"

namespace tactus {
namespace {

std::string HistoryTable(const ExperimentPage& page) {
  Table table({"id", "started (UTC)", "kind", "rig", "status", "plays", "what", "verdict"});
  for (const ExperimentRow& row : page.rows) {
    std::string started = row.created_at.substr(0, std::string_view("2000-01-01T00:00").size());
    std::ranges::replace(started, 'T', ' ');
    std::string rig = row.simulated ? "simulated" : "real";
    if (row.capture_id) rig += fmt::format(", replay of {}", *row.capture_id);
    table.AddRow({std::to_string(row.id), started, row.kind, rig, row.status, std::to_string(row.real_plays()),
                  row.title, row.error.empty() ? row.summary : row.error});
  }
  const bool is_whole = std::ssize(page.rows) == page.total;
  return table.ToString() + (is_whole ? "" : fmt::format("The latest {} of {}.\n", page.rows.size(), page.total));
}

class HistoryCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Option("--kind", "KIND", &filter_.kind, "Only this kind, such as multi-sweep");
    arguments.Option("--status", "STATUS", &filter_.status,
                     "Only queued, running, finished, interrupted, cancelled or failed");
    arguments.Option("--search", "TEXT", &filter_.search,
                     "Only those with each of these words in their kind, verdict, options or tracks; #4 is an id");
    arguments.Option("--limit", "N", &filter_.limit, "Only the latest N");
    arguments.Flag("--by-commit", &by_commit_, "Instead, the score of each commit that was checked, and where it fell");
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& /*stop*/) override {
    if (filter_.limit && *filter_.limit < 1) throw InputError("--limit must be at least 1");
    std::error_code unreadable;
    const bool is_missing = !std::filesystem::exists(database_path_, unreadable) && !unreadable;
    Database database(is_missing ? ":memory:" : database_path_, Database::Access::kRead);
    if (by_commit_) {
      const std::vector<CommitTrend> trends = CommitTrends(database);
      std::vector<std::string> texts(trends.size());
      std::ranges::transform(trends, texts.begin(), CommitTrendText);
      json_ ? PrintJson({{"series", trends}})
            : Print(texts.empty() ? "No commit has been checked; see 'harness check --help'.\n" : Join(texts, "\n"));
      return 0;
    }
    if (json_) {
      PrintJson(HistoryDocument(database, filter_));
      return 0;
    }
    const ExperimentPage page = ListExperiments(database, filter_);
    Print(page.rows.empty() ? fmt::format("No experiments found in {}.\n", database_path_) : HistoryTable(page));
    return 0;
  }

 private:
  ExperimentFilter filter_;
  std::string database_path_;
  bool by_commit_ = false;
  bool json_ = false;
};

const bool kHasHistory =
    RegisterCommand<HistoryCommand>({"history",
                                     CommandGroup::kResults,
                                     "List stored experiments, newest first",
                                     {"harness history --limit 10", "harness history --search bayesacf --json"}});

}  // namespace
}  // namespace tactus
