#include "harness/cli/reports/report_tables.h"

#include <fmt/core.h>

#include <cmath>
#include <vector>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/reports/cells.h"

namespace tactus {
namespace {

using RowCells = std::vector<std::string>;

RowCells operator+(RowCells left, const RowCells& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

// What the lights would look like stands beside every F1.
RowCells LightHeadings() { return {"chance", "phantom/min", "jitter BPM", "lock s"}; }

RowCells LightCells(const Json& scores) {
  return {NumberCell(scores.at("chance_f1")), NumberCell(scores.at("phantom_beats_per_min"), 1),
          NumberCell(scores.at("tempo_jitter_bpm"), 1), NumberCell(scores.at("time_to_lock_s"), 1)};
}

RowCells TrackScoreCells(const std::string& name, const Json& scores) {
  RowCells cells = {name};
  for (const char* key : {"f1", "precision", "recall", "cmlt", "amlt", "onset_f1"})
    cells.push_back(NumberCell(scores.at(key)));
  return cells + LightCells(scores);
}

std::string SweepRemark(const Json& result, const Json& winner) {
  RowCells remarks;
  if (result.at("is_default")) remarks.emplace_back("default");
  if (result.at("value") == winner) remarks.emplace_back("winner");
  if (result.at("dropped")) remarks.push_back("dropped after " + Count(result.at("scored_tracks"), "track"));
  return Join(remarks, ", ");
}

std::string SweepTable(const Json& sweep, bool is_finished) {
  const bool by_onsets = sweep.at("objective") != "f1";
  Table table(RowCells{sweep.at("param"), "F1", "95 % interval"} + (by_onsets ? RowCells{"onset F1"} : RowCells()) +
              RowCells{"gain", "95 % interval"} + LightHeadings() + RowCells{""});
  for (const Json& result : sweep.at("results")) {
    RowCells values;
    for (const Json& name : sweep.at("params"))
      values.push_back(ValueCell(result.at("settings").at(name.get<std::string>())));
    RowCells cells = {Join(values, ", "), NumberCell(result.at("f1")), IntervalCell(result.at("ci"))};
    if (by_onsets) cells.push_back(NumberCell(result.at("score")));
    const RowCells gain = {SignedCell(result.at("delta")), SignedIntervalCell(result.at("delta_ci"))};
    table.AddRow(cells + (result.at("is_default") ? RowCells(2) : gain) + LightCells(result) +
                 RowCells{SweepRemark(result, is_finished ? sweep.at("winner") : Json())});
  }
  return table.ToString() + "\n";
}

std::string VarianceTable(const Json& variance) {
  Table table({"source of variation", "deviation in F1"});
  const auto add = [&](const char* key, const char* label) {
    if (!variance.at(key).is_null()) table.AddRow({label, NumberCell(std::sqrt(variance.at(key).get<double>()))});
  };
  add("track", "track");
  add("device", "device");
  add("device_by_track", "device on a given track");
  add("repeat", "repeat");
  if (variance.at("repeat").is_null()) add("unexplained", "the rest, repeats included");
  return table.ToString() + "\n";
}

}  // namespace

std::string EvaluateTables(const Json& report) {
  Table table(RowCells{"track", "F1", "precision", "recall", "CMLt", "AMLt", "onset F1"} + LightHeadings());
  for (const Json& track : report.at("tracks")) table.AddRow(TrackScoreCells(track.at("id"), track));
  table.AddRow(TrackScoreCells("mean", report));
  const auto mean = [&](const char* key) { return NumberCell(report.at(key)); };
  return table.ToString() + "\n" +
         fmt::format("Cemgil {}, CMLc {}, AMLc {}, downbeat F1 {}, timing error {} ms\n", mean("cemgil"), mean("cmlc"),
                     mean("amlc"), mean("downbeat_f1"), SignedCell(report.at("timing_error_ms"), 0)) +
         fmt::format("Tempo accuracy {} ({} allowing octaves); locked on {} of {}\n\n", mean("tempo_accuracy"),
                     mean("tempo_accuracy_octave"), report.at("locked_tracks").get<size_t>(),
                     Count(report.at("scored_tracks"), "track"));
}

std::string VariationTables(const Json& report) {
  Table table({"device", "F1", "95 % interval", "chance", "against others", "level dB", "clock ppm", "invalid", ""});
  for (const Json& device : report.at("devices")) {
    table.AddRow({device.at("id"), NumberCell(device.at("f1")), IntervalCell(device.at("ci")),
                  NumberCell(report.at("chance_f1")), SignedCell(device.at("delta")),
                  SignedCell(device.at("level_db"), 1), SignedCell(device.at("clock_drift_ppm"), 0),
                  NumberCell(device.at("invalid_takes"), 0),
                  device.at("outlier") ? "outlier: " + ValueCell(device.at("cause")) : ""});
  }
  RowCells needs;
  for (const Json& need : report.at("plays_needed")) {
    needs.push_back(fmt::format("{} for {}", Count(need.at("plays"), "play"), ValueCell(need.at("difference"))));
  }
  if (needs.empty()) return table.ToString() + "\n";
  return table.ToString() + "\n" + VarianceTable(report.at("variance")) +
         Paragraph(fmt::format("To show a difference in F1 on this rig, a comparison needs at least {}.",
                               Join(needs, ", "))) +
         "\n";
}

std::string SweepTables(const Json& report) {
  const bool is_finished = report.at("status") == "finished";
  std::string text;
  for (const Json& sweep : report.at("sweeps")) {
    text += SweepTable(sweep, is_finished);
    if (!sweep.at("interaction").is_null()) text += Paragraph(sweep.at("interaction").at("summary")) + "\n";
    if (report.at("sweeps").size() > 1 && is_finished) text += Paragraph(sweep.at("verdict")) + "\n";
  }
  return text;
}

std::string DuelTables(const Json& duel, const std::string& a_name, const std::string& b_name) {
  Table tracks({duel.at("objective") == "f1" ? "F1 on track" : "onset F1 on track", a_name, b_name, "gain"});
  for (const Json& track : duel.at("tracks")) {
    tracks.AddRow(
        {track.at("id"), NumberCell(track.at("a")), NumberCell(track.at("b")), SignedCell(track.at("delta"))});
  }
  Table sides(RowCells{"", "F1", "95 % interval"} + LightHeadings() + RowCells{"settings"});
  for (const auto& [key, name] : {std::pair("a", a_name), std::pair("b", b_name)}) {
    const Json& side = duel.at(key);
    sides.AddRow(RowCells{name, NumberCell(side.at("f1")), IntervalCell(side.at("ci"))} + LightCells(side) +
                 RowCells{SettingsCell(side.at("settings"))});
  }
  return fmt::format("{}\n{}\nTracks on which {} wins: {}; loses: {}; ties: {}\n\n", tracks.ToString(),
                     sides.ToString(), b_name, duel.at("wins").get<int>(), duel.at("losses").get<int>(),
                     duel.at("ties").get<int>());
}

std::string TuneTables(const Json& report) {
  Table settings({"setting", "start", "default", "best", "share %", "effect alone", "with others", "mattered"});
  for (const Json& entry : report.at("importance")) {
    settings.AddRow({entry.at("param"), ValueCell(entry.at("start")), ValueCell(entry.at("default")),
                     ValueCell(entry.at("best")), NumberCell(100 * entry.at("share").get<double>(), 0),
                     NumberCell(entry.at("alone")), NumberCell(entry.at("with_others")),
                     entry.at("mattered") ? "yes" : "not clearly"});
  }
  std::string text = settings.ToString() + "\n";
  if (const Json& screening = report.at("screening"); !screening.is_null()) {
    Table finalists({"simulated", "on the rig", "finalist"});
    for (const Json& entry : screening.at("finalists")) {
      finalists.AddRow(
          {NumberCell(entry.at("predicted")), NumberCell(entry.at("measured")), SettingsCell(entry.at("settings"))});
    }
    text += finalists.ToString() + "\n" + Paragraph(screening.at("summary")) + "\n";
  }
  return text + DuelTables(report.at("validation"), "defaults", "best");
}

}  // namespace tactus
