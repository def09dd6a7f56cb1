#include "harness/report/export.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/candidates.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/report/documents.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

// A spreadsheet would run a track named "=cmd()" as a formula; the apostrophe keeps it text.
std::string CsvText(std::string_view text) {
  const bool is_formula =
      !text.empty() && (std::string_view("=+-@").find(Trim(text).substr(0, 1)) != std::string_view::npos);
  std::string cell = is_formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string CsvNumber(std::optional<double> number) { return number ? fmt::format("{}", *number) : ""; }

}  // namespace

std::string ExportCsv(Database& database, ExperimentId id) {
  const Setup setup = FindSetup(database, FindExperiment(database, id));
  std::set<std::string> changed_settings;
  std::set<std::string> condition_names;
  bool has_models = !setup.spec.model.empty();
  int takes = 0;  // a running experiment may add more, with other columns, between the two passes
  VisitTakes(database, id, {}, [&](const Take& take) {
    ++takes;
    has_models = has_models || !take.trial.candidate.model.empty();
    for (const auto& [name, value] : take.trial.candidate.settings) changed_settings.insert(name);
    for (const auto& [name, value] : take.conditions) condition_names.insert(name);
  });

  std::vector<std::string> cells = {"experiment", "play",      "stage", "track", "repeat",
                                    "device",     "simulated", "valid", "fault"};
  const bool names_firmware = TestsOtherFirmware(setup.spec);
  if (names_firmware) cells.emplace_back("firmware");
  if (has_models) cells.emplace_back("model");
  for (const std::string& name : changed_settings) cells.push_back(CsvText(name));
  for (const ScoreField& field : kScoreFields) cells.emplace_back(field.name);
  for (const std::string& name : condition_names) cells.push_back(CsvText(name));
  std::string csv = Join(cells, ",") + "\n";

  VisitTakes(database, id, {.limit = takes}, [&](const Take& take) {
    const Trial& trial = take.trial;
    cells = {std::to_string(id),
             std::to_string(take.play),
             CsvText(trial.stage),
             CsvText(setup.tracks.at(trial.track).id),
             std::to_string(trial.repeat),
             CsvText(take.device_id),
             take.simulated ? "true" : "false",
             take.valid() ? "true" : "false",
             CsvText(take.fault.message)};
    if (names_firmware) cells.push_back(CsvText(trial.candidate.image + trial.candidate.program));
    const SettingsTable& table = TableOf(setup, trial.candidate);
    if (has_models) cells.push_back(CsvText(LaidOver(trial.candidate, {{}, setup.spec.model}).model));
    for (const std::string& name : changed_settings) {
      const auto setting = std::ranges::find(table, name, &SettingInfo::name);
      const std::string value =
          setting != table.end() && trial.candidate.program.empty() ? ValueIn(trial.candidate.settings, *setting) : "";
      cells.push_back(ParseNumber(value) ? value : CsvText(value));
    }
    for (const ScoreField& field : kScoreFields) cells.push_back(CsvNumber(take.scores.*field.value));
    for (const std::string& name : condition_names) {
      cells.push_back(take.conditions.contains(name) ? CsvNumber(take.conditions.at(name)) : "");
    }
    csv += Join(cells, ",") + "\n";
  });
  return csv;
}

std::string ExportJson(Database& database, ExperimentId id) {
  constexpr int kMostReplayedTakesInJson = 20'000;  // some hundreds of megabytes
  if (FindExperiment(database, id).capture_id && CountTakes(database, id, {}) > kMostReplayedTakesInJson) {
    throw InputError(fmt::format("replay {} has more than {} takes, too many for JSON with events; export it as CSV",
                                 id, kMostReplayedTakesInJson));
  }
  Json document = ExperimentDocument(database, id);
  document["takes"] = TakesWithEvents(database, id);
  return DumpJson(document) + "\n";
}

}  // namespace tactus
