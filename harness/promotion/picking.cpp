#include "harness/promotion/picking.h"

#include <algorithm>
#include <map>

#include "harness/base/json.h"
#include "harness/experiment/contest/candidates.h"

namespace tactus {
namespace {

// Whether `values` give their settings as the changes do, at least one of them changed. The tracker may be there only
// because the others needed it.
bool AgreesWithChanges(const SettingsTable& table, const SettingValues& values, const Configuration& changes) {
  bool has_a_change = false;
  for (const auto& [name, value] : values) {
    if (name == kTrackerSetting && !changes.contains(name)) continue;
    const auto setting = std::ranges::find(table, name, &SettingInfo::name);
    if (setting == table.end() || TypedValue(*setting, ValueIn(changes, *setting)).Text() != value.Text()) return false;
    has_a_change = has_a_change || changes.contains(name);
  }
  return has_a_change;
}

// Without their `experiment` and `heard`.
std::vector<Pick> PicksIn(const ExperimentReport& report, const SettingsTable& table, const Configuration& changes,
                          size_t devices) {
  std::vector<Pick> picks;
  if (const auto* tuning = std::get_if<TuningFindings>(&report.findings)) {
    if (!report.best || !AgreesWithChanges(table, *report.best, changes)) return picks;
    std::vector<std::string> names;
    names.reserve(tuning->importance.size());
    for (const TuningFindings::Importance& entry : tuning->importance) names.push_back(entry.param);
    picks.push_back(
        {0, names, tuning->budget * devices, tuning->validated, !report.best->contains(kTrackerSetting), {}});
    return picks;
  }
  for (const SweepResult& sweep : std::get<SweepFindings>(report.findings).sweeps) {
    for (const SweptValue& value : sweep.values) {
      if (value.is_default || !AgreesWithChanges(table, value.settings, changes)) continue;
      picks.push_back({0,
                       sweep.params,
                       sweep.values.size(),
                       value.value == sweep.winner,
                       !sweep.leader.settings.contains(kTrackerSetting),
                       {}});
    }
  }
  return picks;
}

bool Concerns(const Pick& pick, const std::string& setting) { return std::ranges::count(pick.settings, setting) > 0; }

}  // namespace

std::vector<Pick> FindPicks(Database& database, const StoredExperiment& experiment, const Configuration& changes) {
  ExperimentFilter finished;
  finished.status = status::kFinished;
  std::vector<Pick> picks;
  for (const ExperimentRow& row : ListExperiments(database, finished).rows) {
    const Kind kind = FindKind(row.kind);
    if (row.id > experiment.row.id || !InfoOf(kind).picks) continue;
    const ExperimentReport report = ReportFromJson(kind, LoadReport(database, row.id));
    for (Pick& pick : PicksIn(report, experiment.setup.settings, changes, experiment.setup.devices.size())) {
      pick.experiment = row.id;
      if (const auto* sweeps = std::get_if<SweepFindings>(&report.findings))
        pick.choices = (pick.choices - 1) * sweeps->sweeps.size() + 1;
      for (const Track& track : FindSetup(database, row).tracks) AddHeard(pick.heard, track);
      picks.push_back(std::move(pick));
    }
  }
  return picks;
}

void AddHeard(std::set<std::string>& heard, const Track& track) {
  heard.insert(track.audio_hash);
  if (!track.sound.empty()) heard.insert(track.sound);
}

bool HasHeard(const std::set<std::string>& heard, const Track& track) {
  return heard.contains(track.audio_hash) || heard.contains(track.sound);
}

std::set<std::string> HeardAudio(std::span<const Pick> picks) {
  std::set<std::string> heard;
  for (const Pick& pick : picks) heard.insert(pick.heard.begin(), pick.heard.end());
  return heard;
}

bool HasPassedCorrection(std::span<const Pick> picks) {
  const auto has_won = [&](const std::string& setting) {
    return std::ranges::any_of(picks, [&](const Pick& pick) { return pick.won && Concerns(pick, setting); });
  };
  return std::ranges::all_of(picks, [&](const Pick& pick) { return std::ranges::all_of(pick.settings, has_won); });
}

bool HasWonOnDefaultTracker(std::span<const Pick> picks, const std::string& setting) {
  return std::ranges::any_of(
      picks, [&](const Pick& pick) { return pick.won && pick.on_default_tracker && Concerns(pick, setting); });
}

double CorrectedAlpha(std::span<const Pick> picks) {
  std::map<std::vector<std::string>, size_t> most_choices;
  for (const Pick& pick : picks) most_choices[pick.settings] = std::max(most_choices[pick.settings], pick.choices);
  double sets = 1;
  for (const auto& [settings, choices] : most_choices) sets *= choices;
  return kAlpha / std::max(1.0, sets - 1);
}

}  // namespace tactus
