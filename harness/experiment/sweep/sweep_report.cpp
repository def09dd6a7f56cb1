#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/report_parts.h"
#include "harness/experiment/results/number_text.h"
#include "harness/experiment/sweep/sweep.h"
#include "harness/score/statistics/variance.h"

namespace tactus {
namespace {

class SweepReporter {
 public:
  SweepReporter(const Setup& setup, const Sweep& sweep, const Tally& tally, const Standings& standings)
      : setup_(setup), sweep_(sweep), contest_(sweep.contest), tally_(tally), standings_(standings) {}

  SweepOutcome Report() const {
    SweepOutcome outcome{{}, VerdictOf()};
    SweepResult& result = outcome.result;
    result.param = contest_.stage;
    result.params = NamesOf(sweep_.settings);
    result.objective = contest_.objective.kind();
    result.default_value = Value(contest_.reference);
    if (standings_.winner) result.winner = Value(*standings_.winner);
    result.outcome = Outcome();
    result.verdict = outcome.verdict.summary;
    result.leader = {TypedValues(setup_.settings, contest_.candidates[standings_.leader].settings),
                     standings_.gains[standings_.leader].mean};
    result.alpha = standings_.alpha;
    for (size_t candidate = 0; candidate < sweep_.cells.size(); ++candidate) result.values.push_back(Result(candidate));
    if (sweep_.is_grid()) result.interaction = GridInteraction();
    return outcome;
  }

 private:
  SettingValue Value(size_t candidate) const {
    const Configuration& cell = sweep_.cells[candidate];
    return sweep_.is_grid() ? SettingValue{Describe(cell)} : TypedValue(*sweep_.settings.front(), cell.begin()->second);
  }

  std::string Name(size_t candidate) const { return Describe(sweep_.cells[candidate]); }

  // With --set or --as-found, the value to beat may not be the default.
  std::string ReferenceName() const {
    const auto was_found = [](const SettingInfo* setting) {
      return !setting->default_is_known || !setting->kept_as_found.empty();
    };
    const bool is_default = Overlay(setup_.settings, {}, sweep_.cells[contest_.reference]).empty() &&
                            std::ranges::none_of(sweep_.settings, was_found);
    return fmt::format("the {} {}", is_default ? "default" : "baseline", Name(contest_.reference));
  }

  SweepResult::Outcome Outcome() const {
    using enum SweepResult::Outcome;
    if (standings_.winner) return standings_.winner == contest_.reference ? kDefault : kWinner;
    return sweep_.why_inert || standings_.is_identical ? kNoEffect : kUnclear;
  }

  Verdict VerdictOf() const {
    const Estimate& lead = standings_.gains[standings_.leader];
    const auto keep = [&](const std::string& rest) {
      return Verdict{Verdict::Advice::kKeep, "Keep " + ReferenceName() + rest};
    };
    if (sweep_.why_inert) return keep(". No clear winner: " + *sweep_.why_inert);
    if (standings_.is_identical) {
      return keep(fmt::format(". No clear winner: {} changed nothing; every value scored the same on every track.",
                              contest_.stage));
    }
    if (sweep_.cells.size() == 1) return keep(". No clear winner: no other value was measured.");
    if (lead.count == 0) {
      return {Verdict::Advice::kUndecided, fmt::format("Undecided. No clear winner: no track gave {} an {}.",
                                                       contest_.stage, contest_.objective.label)};
    }
    const std::string gain = GainText(contest_, standings_, standings_.leader);
    if (standings_.winner == contest_.reference || standings_.dropped[standings_.leader]) {
      return keep(
          fmt::format(": {}, and the nearest, {}, differs by {}.",
                      standings_.winner ? "it beats every other value" : "every other value fell out of the race",
                      Name(standings_.leader), gain));
    }
    if (standings_.winner) return WinnersVerdict(*standings_.winner);
    return VerdictWithoutWinner(
        setup_, contest_, standings_, ReferenceName(),
        fmt::format("the best other value, {}, differs from {} by {}", Name(standings_.leader), ReferenceName(), gain),
        SweepAgain());
  }

  // This sweep alone, with its values spelt out where the user gave any.
  ExperimentSpec SweepAgain() const {
    ExperimentSpec spec = setup_.spec;
    if (sweep_.is_grid()) return spec;
    spec.params = {contest_.stage};
    spec.modes.clear();
    if (std::exchange(spec.values, {}).empty()) return spec;
    for (const Configuration& cell : sweep_.cells) spec.values.push_back(cell.begin()->second);
    spec.values.front().insert(0, contest_.stage + "=");
    return spec;
  }

  Verdict WinnersVerdict(size_t winner) const {
    std::vector<std::string> changes;
    for (const auto& [name, value] : sweep_.cells[winner]) {
      const std::string& before = sweep_.cells[contest_.reference].at(name);
      if (before != value) changes.push_back(fmt::format("{} from {} to {}", name, before, value));
    }
    Verdict verdict = VerdictForWinner(ReferenceName(), Name(winner), Join(changes, " and "),
                                       fmt::format("wins by {} on {}", GainText(contest_, standings_, winner),
                                                   Count(standings_.gains[winner].count, "track")),
                                       CheckGuardRails(tally_, winner, contest_.reference, contest_.objective));

    const PairedScores scores = contest_.Paired(tally_);
    std::vector<std::string> peers;
    for (size_t other = 0; other < sweep_.cells.size(); ++other) {
      if (other == winner || other == contest_.reference || standings_.dropped[other]) continue;
      const Estimate lead = scores.Difference(winner, other);
      if (lead.mean < 0 || lead.PValue() >= kAlpha) peers.push_back(Name(other));
    }
    if (peers.empty() || verdict.advice != Verdict::Advice::kChange) return verdict;
    verdict.summary += fmt::format(" It is not clearly better than {}.",
                                   peers.size() > 3 ? Count(peers.size(), "other value") : Join(peers, " or "));
    return verdict;
  }

  // A dropped value met only some tracks. The reference shows how much easier those were than the whole set.
  Estimate ComparableMean(size_t candidate, ScoreMember score) const {
    Estimate estimate = tally_.Mean(candidate, score);
    if (!standings_.dropped[candidate]) return estimate;
    const auto ours = tally_.ByTrack(candidate, score);
    auto shared = tally_.ByTrack(contest_.reference, score);
    std::erase_if(shared, [&](const auto& entry) { return !ours.contains(entry.first); });
    if (shared.empty()) return estimate;
    const double easier_by = MeanOf(ScoresOf(shared)) - tally_.Mean(contest_.reference, score).mean;
    estimate.mean = std::clamp(estimate.mean - easier_by, 0.0, 1.0);
    return estimate;
  }

  SweptValue Result(size_t candidate) const {
    const Estimate score = ComparableMean(candidate, contest_.objective.score);
    SweptValue result{.value = Value(candidate),
                      .settings = TypedValues(setup_.settings, sweep_.cells[candidate]),
                      .is_default = candidate == contest_.reference,
                      .dropped = standings_.dropped[candidate],
                      .means = MeansOf(tally_, candidate),
                      .score = MeanIfAny(score),
                      .score_interval = ScoreInterval(score),
                      .gain = GainOf(contest_, tally_, standings_, candidate),
                      .by_track = InTrackOrder(setup_, tally_.ByTrack(candidate, contest_.objective.score))};
    const Estimate f1 = ComparableMean(candidate, &Scores::f1);
    result.means.scores.f1 = MeanIfAny(f1);
    result.means.f1_interval = ScoreInterval(f1);
    return result;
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
        if (standings_.gains[first + level * stride].mean > standings_.gains[best].mean) best = first + level * stride;
      }
      cell += best - first;
    }
    return cell;
  }

  Interaction MeasureInteraction() const {
    const PairedScores scores = contest_.Paired(tally_);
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

  SweepResult::GridInteraction GridInteraction() const {
    const Interaction interaction = MeasureInteraction();
    const size_t alone = OneAtATimeCell();
    const bool interacts = interaction.p_value < kAlpha;
    const size_t best = standings_.gains[standings_.leader].mean > 0 ? standings_.leader : contest_.reference;
    const auto standing = [&](size_t cell) {
      if (cell == contest_.reference) return ReferenceName();
      return fmt::format("{}, which gains {} {}", Name(cell), SignedNumber(standings_.gains[cell].mean),
                         contest_.objective.label);
    };
    return {interacts, interaction, Value(alone),
            fmt::format("{} (size {:.3f}, p = {:.2g}). Sweeping one at a time would give {}. {}.",
                        interacts ? "The settings interact" : "No clear interaction", interaction.size,
                        interaction.p_value, standing(alone),
                        best == alone ? "No combination did better" : "The best combination is " + standing(best))};
  }

  const Setup& setup_;
  const Sweep& sweep_;
  const Contest& contest_;
  const Tally& tally_;
  const Standings& standings_;
};

}  // namespace

SweepOutcome ReportSweep(const Setup& setup, const Sweep& sweep, const Tally& tally, const Standings& standings) {
  return SweepReporter(setup, sweep, tally, standings).Report();
}

}  // namespace tactus
