#include "harness/report/commit_trend.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>
#include <tuple>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/experiment/contest/objective.h"
#include "harness/report/cells.h"

namespace tactus {
namespace {

// Those that come later are older, and give way.
void AddTrendPoint(CommitTrend& trend, CommitTrend::Point point) {
  const auto is_same = [&](const CommitTrend::Point& other) {
    return other.firmware.Text() == point.firmware.Text() && other.firmware.build == point.firmware.build;
  };
  if (std::ranges::none_of(trend.points, is_same)) trend.points.push_back(std::move(point));
}

}  // namespace

std::vector<CommitTrend> CommitTrends(Database& database) {
  ExperimentFilter checks;
  checks.kind = NameOf(Kind::kCheck);
  checks.status = status::kFinished;
  std::vector<CommitTrend> trends;
  std::vector<std::vector<std::pair<ExperimentId, CheckFindings>>> members;
  for (const ExperimentRow& row : ListExperiments(database, checks).rows) {
    auto check = std::get<CheckFindings>(ReportFromJson(Kind::kCheck, LoadReport(database, row.id)).findings);
    // One that came in a file has the ids of another database.
    const bool is_ours = !ParseJson(row.spec_json, "stored spec").value("baseline", "").empty();
    if (!is_ours || !check.passed || !check.has_same_configuration || check.duel.tracks.empty()) continue;
    const size_t index =
        std::ranges::find_if(trends,
                             [&](const CommitTrend& trend) {
                               return trend.baseline == check.series_id && trend.objective == check.duel.objective;
                             }) -
        trends.begin();
    if (index == trends.size()) {
      trends.push_back({check.series_id, check.baseline_name, row.simulated, check.duel.objective, row.chance_f1, {}});
      members.emplace_back();
    }
    members[index].emplace_back(row.id, std::move(check));
  }
  for (size_t index = 0; index < trends.size(); ++index) {
    CommitTrend& trend = trends[index];
    const ScoreMember score = ObjectiveOf(trend.objective).score;
    for (const auto& [id, check] : members[index])
      AddTrendPoint(trend, {check.firmware, id, (check.duel.b.means.scores.*score).value_or(0), check.passed});
    const CheckFindings& oldest = members[index].back().second;
    AddTrendPoint(trend,
                  {oldest.baseline_firmware, oldest.baseline_id, (oldest.duel.a.means.scores.*score).value_or(0), {}});
    std::ranges::sort(trend.points, {}, [](const CommitTrend::Point& point) {
      return std::tuple(point.firmware.commit_time_s, point.firmware.is_dirty, point.experiment);
    });
    // On a live rig only a check's own verdict tells a fall from noise.
    const CheckFindings& latest = members[index].front().second;
    for (size_t next = 1; next < trend.points.size(); ++next) {
      const CommitTrend::Point& before = trend.points[next - 1];
      CommitTrend::Point& point = trend.points[next];
      point.fell = (point.passed == false && before.passed != false) ||
                   (latest.is_exact && before.score - point.score > latest.max_loss);
    }
  }
  return trends;
}

void to_json(Json& json, const CommitTrend& trend) {
  json = {{"baseline_id", trend.baseline}, {"name", trend.name},
          {"simulated", trend.simulated},  {"objective", ObjectiveOf(trend.objective).name},
          {"chance_f1", trend.chance_f1},  {"points", Json::array()}};
  for (const auto& [firmware, experiment, score, passed, fell] : trend.points) {
    json["points"].push_back({{"commit", firmware.commit},
                              {"dirty", firmware.is_dirty},
                              {"commit_time", firmware.commit_time_s},
                              {"build", firmware.build},
                              {"id", experiment},
                              {"score", score},
                              {"passed", passed},
                              {"fell", fell}});
  }
}

std::string CommitTrendText(const CommitTrend& trend) {
  Table table(
      {"firmware", "committed (UTC)", "experiment", std::string(ObjectiveOf(trend.objective).label), "check", ""});
  for (const auto& [firmware, experiment, score, passed, fell] : trend.points) {
    const std::time_t time = firmware.commit_time_s;
    table.AddRow({firmware.Text(), time > 0 ? fmt::format("{:%Y-%m-%d %H:%M}", fmt::gmtime(time)) : "-",
                  std::to_string(experiment), NumberCell(score),
                  !passed   ? "baseline"
                  : *passed ? "passed"
                            : "failed",
                  fell ? "fell here" : ""});
  }
  return fmt::format("Against {}{}; F1 by chance is {}.\n{}",
                     trend.name.empty() ? fmt::format("experiment {}", trend.baseline) : "baseline " + trend.name,
                     trend.simulated ? " (simulated)" : "", NumberCell(trend.chance_f1), table.ToString());
}

}  // namespace tactus
