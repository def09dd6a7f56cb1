#include "harness/report/report_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "harness/base/text.h"
#include "harness/experiment/contest/objective.h"
#include "harness/report/cells.h"

namespace tactus {
namespace {

RowCells operator+(RowCells left, const RowCells& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

// What the lights would look like stands beside every F1.
RowCells LightHeadings() { return {"chance", "phantom/min", "jitter BPM", "lock s"}; }

RowCells LightCells(const Scores& scores) {
  return {NumberCell(scores.chance_f1), NumberCell(scores.phantom_beats_per_min, 1),
          NumberCell(scores.tempo_jitter_bpm, 1), NumberCell(scores.time_to_lock_s, 1)};
}

RowCells F1Cells(const MeanScores& means) {
  return {NumberCell(means.scores.f1), IntervalCell(means.scores.f1, means.f1_interval)};
}

RowCells TrackScoreCells(const std::string& name, const Scores& scores) {
  RowCells cells = {name};
  for (const auto& score : {scores.f1, scores.precision, scores.recall, scores.cmlt, scores.amlt, scores.onset_f1}) {
    cells.push_back(NumberCell(score));
  }
  return cells + LightCells(scores);
}

std::string OtherMeansText(const MeanScores& means) {
  const Scores& scores = means.scores;
  if (!scores.f1) return "";
  RowCells parts;
  const auto add = [&](const char* label, const std::optional<double>& score) {
    if (score) parts.push_back(fmt::format("{} {}", label, NumberCell(score)));
  };
  add("Cemgil", scores.cemgil);
  add("CMLc", scores.cmlc);
  add("AMLc", scores.amlc);
  add("octave F1", scores.octave_f1);
  add("downbeat F1", scores.downbeat_f1);
  if (scores.timing_error_ms) parts.push_back(fmt::format("timing error {} ms", SignedCell(scores.timing_error_ms, 0)));
  const std::string tempo = fmt::format("Tempo accuracy {} ({} allowing octaves); locked",
                                        NumberCell(scores.tempo_accuracy), NumberCell(scores.tempo_accuracy_octave));
  return fmt::format("{}\n{} on {} of {}\n\n", Join(parts, ", "), scores.tempo_accuracy ? tempo : "Locked",
                     means.locked_tracks, Count(means.scored_tracks, "track"));
}

std::string SweepTable(const SweepResult& sweep, bool is_finished) {
  const bool has_own_score = sweep.objective != ObjectiveKind::kBeatF1;
  std::vector<RowCells> rows = {RowCells{sweep.param, "F1", "95 % interval",
                                         std::string(ObjectiveOf(sweep.objective).label), "gain", "95 % interval",
                                         "at most"} +
                                LightHeadings() + RowCells{""}};
  for (const SweptValue& value : sweep.values) {
    RowCells names;
    for (const std::string& name : sweep.params) names.push_back(value.settings.at(name).Text());
    RowCells remarks;
    if (value.is_default) remarks.emplace_back("default");
    if (is_finished && value.value == sweep.winner) remarks.emplace_back("winner");
    if (value.dropped) remarks.push_back("dropped after " + Count(value.means.scored_tracks, "track"));
    const PairedGain& gain = value.gain;
    const RowCells gain_cells = {SignedCell(gain.delta), SignedIntervalCell(gain.delta, gain.interval),
                                 SignedCell(gain.delta ? gain.at_most : std::nullopt, 2)};
    rows.push_back(RowCells{Join(names, ", ")} + F1Cells(value.means) +
                   RowCells{has_own_score ? NumberCell(value.score) : ""} +
                   (value.is_default ? RowCells(gain_cells.size()) : gain_cells) + LightCells(value.means.scores) +
                   RowCells{Join(remarks, ", ")});
  }
  return FilledTable(rows);
}

std::string SideText(const Duel::Side& side) {
  if (!side.program.empty()) return side.program;
  return (side.image.empty() ? "" : side.image + ", ") + DescribeValues(side.settings) +
         (side.model.empty() ? "" : ", model " + side.model);
}

std::string PercentCell(std::optional<double> share) {
  return NumberCell(share ? std::optional(100 * *share) : share, 0);
}

// The tracks on which the devices agreed least.
std::string AgreementTable(std::vector<VariationFindings::TrackShares> tracks) {
  constexpr size_t kMostListed = 5;
  constexpr double kFullAgreement = 0.95;
  const auto in_step = [](const VariationFindings::TrackShares& track) {
    return track.shares.flash_together.value_or(1) * track.shares.share_the_bar.value_or(1);
  };
  std::erase_if(tracks, [&](const auto& track) { return in_step(track) >= kFullAgreement; });
  if (tracks.empty()) return "";
  std::ranges::stable_sort(tracks, {}, in_step);
  tracks.resize(std::min(tracks.size(), kMostListed));
  std::vector<RowCells> rows = {{"least agreement on", "together %", "same bar %"}};
  for (const auto& [id, shares] : tracks)
    rows.push_back({id, PercentCell(shares.flash_together), PercentCell(shares.share_the_bar)});
  return FilledTable(rows);
}

std::string DuelTables(const Duel& duel, const std::string& a_name, const std::string& b_name) {
  constexpr size_t kMostTracksListed = 25;
  constexpr size_t kLargestListed = 10;
  std::string sides = FilledTable(
      {RowCells{"", "F1", "95 % interval"} + LightHeadings() + RowCells{"settings"},
       RowCells{a_name} + F1Cells(duel.a.means) + LightCells(duel.a.means.scores) + RowCells{SideText(duel.a)},
       RowCells{b_name} + F1Cells(duel.b.means) + LightCells(duel.b.means.scores) + RowCells{SideText(duel.b)}});
  if (duel.tracks.empty()) return sides;
  std::vector<Duel::TrackPair> tracks = duel.tracks;
  const bool is_cut = tracks.size() > kMostTracksListed;
  if (is_cut) {
    std::ranges::stable_sort(tracks, std::greater(),
                             [](const Duel::TrackPair& track) { return std::abs(track.delta); });
    tracks.resize(kLargestListed);
  }
  std::vector<RowCells> rows = {
      {fmt::format("{} on track", ObjectiveOf(duel.objective).label), a_name, b_name, "gain"}};
  for (const Duel::TrackPair& track : tracks) {
    rows.push_back({track.id, NumberCell(track.a), NumberCell(track.b), SignedCell(track.delta)});
  }
  return fmt::format("{}Tracks on which {} wins: {}; loses: {}; ties: {}.{}\n\n{}", sides, b_name, duel.gain.wins,
                     duel.gain.losses, duel.gain.ties, is_cut ? " The largest differences (--json has all):" : "",
                     FilledTable(rows));
}

std::string VarianceTable(const VarianceComponents& variance) {
  std::vector<RowCells> rows = {{"source of variation", "deviation in F1"}};
  const auto add = [&](const std::optional<double>& part, const char* label) {
    if (part) rows.push_back({label, NumberCell(std::sqrt(*part))});
  };
  add(variance.track, "track");
  add(variance.device, "device");
  add(variance.device_by_track, "device on a given track");
  add(variance.repeat, "repeat");
  if (!variance.repeat) add(variance.unexplained, "the rest, repeats included");
  return FilledTable(rows);
}

struct FindingsTables {
  const ExperimentReport& report;
  bool is_finished;

  std::string operator()(const EvaluationFindings& findings) const {
    std::vector<RowCells> rows = {RowCells{"track", "F1", "precision", "recall", "CMLt", "AMLt", "onset F1"} +
                                  LightHeadings()};
    for (const auto& track : findings.tracks) rows.push_back(TrackScoreCells(track.id, track.scores));
    rows.push_back(TrackScoreCells("mean", findings.means.scores));
    return FilledTable(rows) + OtherMeansText(findings.means);
  }

  std::string operator()(const SweepFindings& findings) const {
    std::string text;
    for (const SweepResult& sweep : findings.sweeps) {
      if (findings.sweeps.size() > 1 && is_finished) text += Paragraph(sweep.verdict) + "\n";
      text += SweepTable(sweep, is_finished);
      if (sweep.interaction) text += Paragraph(sweep.interaction->summary) + "\n";
    }
    return text;
  }

  std::string operator()(const VariationFindings& findings) const {
    std::vector<RowCells> rows = {{"device", "F1", "95 % interval", "chance", "against others", "together %",
                                   "same bar %", "level dB", "clock ppm", "invalid", ""}};
    for (const VariationFindings::Device& device : findings.devices) {
      rows.push_back({device.id, NumberCell(device.f1), IntervalCell(device.f1, device.f1_interval),
                      NumberCell(report.chance_f1), SignedCell(device.delta),
                      PercentCell(device.agreement.flash_together), PercentCell(device.agreement.share_the_bar),
                      SignedCell(device.level_db, 1), SignedCell(device.clock_drift_ppm, 0),
                      std::to_string(device.invalid_takes), device.cause ? "outlier: " + *device.cause : ""});
    }
    RowCells needs;
    for (const auto& need : findings.plays_needed) {
      needs.push_back(fmt::format("{} for {}", Count(need.plays, "play"), need.difference));
    }
    std::string tables = FilledTable(rows) + AgreementTable(findings.agreement_by_track);
    if (needs.empty()) return tables;
    return tables + VarianceTable(findings.variance) +
           Paragraph(fmt::format(
               "To show a difference in F1 between two settings, a comparison on this rig needs about {}. "
               "These must be of different tracks, not repeats. "
               "That is for a change that suits some real songs far more than others; a gentle one needs fewer.",
               Join(needs, ", "))) +
           "\n";
  }

  std::string operator()(const ComparisonFindings& findings) const { return DuelTables(findings.duel, "a", "b"); }

  std::string operator()(const CheckFindings& findings) const { return DuelTables(findings.duel, "baseline", "now"); }

  std::string operator()(const LearningFindings& findings) const {
    const std::vector<Training::Point>& curve = findings.training.curve;
    std::vector<RowCells> rows = {{"step", "belief in the right beat, on tracks learnt", "held back"}};
    for (size_t i = 0; i < curve.size(); ++i) {
      if (i % 4 == 0 || i + 1 == curve.size())
        rows.push_back({std::to_string(curve[i].step), NumberCell(curve[i].learnt), NumberCell(curve[i].held_back)});
    }
    std::string text = FilledTable(rows);
    if (findings.validation.tracks.empty()) return text;
    rows = {{"guard rail", "present", "learnt", ""}};
    for (const GuardRail& rail : findings.training.guard_rails)
      rows.push_back(
          {rail.label, NumberCell(rail.reference), NumberCell(rail.candidate), rail.is_broken ? "broken" : ""});
    return text + FilledTable(rows) + DuelTables(findings.validation, "present", "learnt");
  }

  std::string operator()(const TuningFindings& findings) const {
    std::string text;
    if (const auto& sifting = findings.sifting) {
      text += Paragraph(fmt::format(
          "These are the most promising of {}.{}", Count(sifting->kept.size() + sifting->passed_over.size(), "setting"),
          sifting->untried.empty() ? "" : fmt::format(" The budget did not reach {} more.", sifting->untried.size())));
      text += "\n";
    }
    std::vector<RowCells> rows = {
        {"setting", "start", "default", "best", "share %", "effect alone", "with others", "moves the score"}};
    for (const TuningFindings::Importance& entry : findings.importance) {
      rows.push_back({entry.param, entry.start.Text(), entry.default_value.Text(), entry.best.Text(),
                      NumberCell(100 * entry.share, 0), NumberCell(entry.alone), NumberCell(entry.with_others),
                      entry.mattered ? "yes" : "not clearly"});
    }
    text += FilledTable(rows);
    if (findings.screening) {
      rows = {{"simulated", "on the rig", "finalist"}};
      for (const TuningFindings::Finalist& entry : findings.screening->finalists) {
        rows.push_back({NumberCell(entry.predicted), NumberCell(entry.measured), DescribeValues(entry.settings)});
      }
      text += FilledTable(rows) + Paragraph(findings.screening->summary) + "\n";
    }
    const Duel& validation = findings.validation;
    if (validation.a.settings == validation.b.settings) return text;
    using enum TuningFindings::Validated;
    if (findings.validation_of == kStart) return text + DuelTables(validation, "start", "defaults");
    return text + DuelTables(validation, "defaults", findings.validation_of == kBest ? "best" : "runner-up");
  }
};

}  // namespace

std::string ReportTables(const ExperimentReport& report, bool is_finished) {
  return std::visit(FindingsTables{report, is_finished}, report.findings);
}

}  // namespace tactus
