#include <fmt/core.h>

#include <algorithm>

#include "harness/base/averages.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/procedures/report_parts.h"
#include "harness/experiment/procedures/sweep.h"
#include "harness/score/statistics/variance.h"

namespace tactus {
namespace {

class SweepReporter {
 public:
  SweepReporter(const Setup& setup, const Sweep& sweep, const Tally& tally, const Verdict& verdict)
      : setup_(setup), sweep_(sweep), contest_(sweep.contest), tally_(tally), verdict_(verdict) {}

  Json Report() const {
    Json json;
    json["param"] = contest_.stage;
    json["params"] = NamesOf(sweep_.settings);
    json["objective"] = contest_.objective.name;
    json["default"] = Value(contest_.reference);
    json["winner"] = verdict_.winner ? Value(*verdict_.winner) : Json();
    json["outcome"] = Outcome();
    json["verdict"] = Sentence();
    json["leader"]["settings"] = ConfigurationJson(setup_.settings, contest_.candidates[verdict_.leader]);
    json["leader"]["delta"] = verdict_.gains[verdict_.leader].mean;
    json["alpha"] = verdict_.alpha;
    json["results"] = Json::array();
    for (size_t candidate = 0; candidate < sweep_.cells.size(); ++candidate)
      json["results"].push_back(Result(candidate));
    json["interaction"] = sweep_.is_grid() ? InteractionJson() : Json();
    return json;
  }

 private:
  Json Value(size_t candidate) const {
    const Configuration& cell = sweep_.cells[candidate];
    return sweep_.is_grid() ? Json(Describe(cell)) : ValueToJson(*sweep_.settings.front(), cell.begin()->second);
  }

  std::string Name(size_t candidate) const { return Describe(sweep_.cells[candidate]); }

  // With --set, the value to beat may not be the default.
  std::string ReferenceName() const {
    const bool is_default = Overlay(setup_.settings, {}, sweep_.cells[contest_.reference]).empty();
    return fmt::format("the {} {}", is_default ? "default" : "baseline", Name(contest_.reference));
  }

  std::string_view Outcome() const {
    if (verdict_.winner) return verdict_.winner == contest_.reference ? "default" : "winner";
    return sweep_.why_inert || verdict_.is_identical ? "no_effect" : "unclear";
  }

  std::string Sentence() const {
    const Estimate& lead = verdict_.gains[verdict_.leader];
    if (sweep_.why_inert) return "No clear winner: " + *sweep_.why_inert;
    if (verdict_.is_identical) {
      return fmt::format("No clear winner: {} changed nothing; every value scored the same on every track.",
                         contest_.stage);
    }
    if (sweep_.cells.size() == 1) return fmt::format("No clear winner: only {} was measured.", ReferenceName());
    if (lead.count == 0) {
      return fmt::format("No clear winner: no track gave {} an {}.", contest_.stage, contest_.objective.label);
    }
    if (verdict_.winner == contest_.reference) {
      return fmt::format("Keep {}: it beats every other value, and the nearest, {}, differs by {}.", ReferenceName(),
                         Name(verdict_.leader), GainText(contest_, lead));
    }
    if (verdict_.winner) return WinnerSentence(*verdict_.winner);
    return fmt::format("No clear winner: against {}, the best other value, {}, differs by {}{}. {}", ReferenceName(),
                       Name(verdict_.leader), GainText(contest_, lead),
                       lead.PValue() < kAlpha && lead.mean > 0 ? ", which among this many comparisons can be luck" : "",
                       WhatWouldSettle(contest_, verdict_));
  }

  std::string WinnerSentence(size_t winner) const {
    const PairedScores scores = tally_.Paired(contest_.objective.score);
    std::vector<std::string> peers;
    for (size_t other = 0; other < sweep_.cells.size(); ++other) {
      if (other == winner || other == contest_.reference || verdict_.dropped[other]) continue;
      const Estimate lead = scores.Difference(winner, other);
      if (lead.mean < 0 || lead.PValue() >= kAlpha) peers.push_back(Name(other));
    }
    const std::string peer_names = peers.size() > 3 ? Count(peers.size(), "other value") : Join(peers, " or ");
    return fmt::format("{} wins: it beats {} by {}.{}{}", Name(winner), ReferenceName(),
                       GainText(contest_, verdict_.gains[winner]),
                       peers.empty() ? "" : fmt::format(" It is not clearly better than {}.", peer_names),
                       BrokenRailsText(CheckGuardRails(tally_, winner, contest_.reference, contest_.objective)));
  }

  // A dropped value met only some tracks. The reference shows how much easier those were than the whole set.
  Estimate ComparableMean(size_t candidate, ScoreMember score) const {
    Estimate estimate = tally_.Mean(candidate, score);
    if (!verdict_.dropped[candidate]) return estimate;
    const auto ours = tally_.ByTrack(candidate, score);
    auto shared = tally_.ByTrack(contest_.reference, score);
    std::erase_if(shared, [&](const auto& entry) { return !ours.contains(entry.first); });
    if (shared.empty()) return estimate;
    const double easier_by = MeanOf(ScoresOf(shared)) - tally_.Mean(contest_.reference, score).mean;
    estimate.mean = std::clamp(estimate.mean - easier_by, 0.0, 1.0);
    return estimate;
  }

  Json Result(size_t candidate) const {
    Json json;
    json["value"] = Value(candidate);
    json["settings"] = ConfigurationJson(setup_.settings, sweep_.cells[candidate]);
    json["is_default"] = candidate == contest_.reference;
    json["dropped"] = static_cast<bool>(verdict_.dropped[candidate]);
    json.update(MeanScoresJson(tally_, candidate));
    const Estimate f1 = ComparableMean(candidate, &Scores::f1);
    json["f1"] = MeanIfAny(f1);
    json["ci"] = ScoreIntervalJson(f1);
    const Estimate score = ComparableMean(candidate, contest_.objective.score);
    json["score"] = MeanIfAny(score);
    json["score_ci"] = ScoreIntervalJson(score);
    json.update(GainJson(contest_, tally_, verdict_, candidate, "delta_ci"));
    json["guard_rails"] = GuardRailsJson(CheckGuardRails(tally_, candidate, contest_.reference, contest_.objective));
    const auto scores = tally_.ByTrack(candidate, contest_.objective.score);
    json["by_track"] = Json::array();
    for (size_t track = 0; track < setup_.tracks.size(); ++track) json["by_track"].push_back(ScoreOn(scores, track));
    return json;
  }

  // The cell that sweeping each setting alone, from the reference, would have led to.
  size_t OneAtATimeCell() const {
    size_t cell = 0;
    size_t stride = sweep_.cells.size();
    for (const size_t levels : sweep_.levels) {
      stride /= levels;
      const size_t first = contest_.reference - contest_.reference / stride % levels * stride;
      size_t best = contest_.reference;
      for (size_t level = 0; level < levels; ++level) {
        if (verdict_.gains[first + level * stride].mean > verdict_.gains[best].mean) best = first + level * stride;
      }
      cell += best - first;
    }
    return cell;
  }

  Interaction MeasureInteraction() const {
    const PairedScores scores = tally_.Paired(contest_.objective.score);
    std::map<size_t, std::vector<double>> by_track;
    for (size_t cell = 0; cell < sweep_.cells.size(); ++cell) {
      for (const auto& [track, score] : scores.ByTrack(cell)) by_track[track].push_back(score);
    }
    std::vector<std::vector<double>> rows;
    for (auto& [track, row] : by_track) {
      if (row.size() == sweep_.cells.size()) rows.push_back(std::move(row));
    }
    return TestInteraction(rows, sweep_.levels);
  }

  Json InteractionJson() const {
    const Interaction interaction = MeasureInteraction();
    const size_t alone = OneAtATimeCell();
    const bool interacts = interaction.p_value < kAlpha;
    Json json;
    json["interacts"] = interacts;
    json["size"] = interaction.size;
    json["p_value"] = interaction.p_value;
    json["one_at_a_time"] = Value(alone);
    json["summary"] = fmt::format(
        "{} (size {:.3f}, p = {:.2g}). Sweeping one at a time would give {}, at {:+.3f} {}; the best combination is at "
        "{:+.3f}.",
        interacts ? "The settings interact" : "No clear interaction", interaction.size, interaction.p_value,
        Name(alone), verdict_.gains[alone].mean, contest_.objective.label,
        std::max(0.0, verdict_.gains[verdict_.leader].mean));
    return json;
  }

  const Setup& setup_;
  const Sweep& sweep_;
  const Contest& contest_;
  const Tally& tally_;
  const Verdict& verdict_;
};

}  // namespace

Json SweepJson(const Setup& setup, const Sweep& sweep, const Tally& tally, const Verdict& verdict) {
  return SweepReporter(setup, sweep, tally, verdict).Report();
}

}  // namespace tactus
