#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/contest/report_parts.h"
#include "harness/experiment/results/number_text.h"
#include "harness/experiment/tune/tune_plan.h"

namespace tactus {
namespace {

constexpr size_t kProgressPoints = 16;

// In the order they were first played.
std::vector<Configuration> ConfigurationsOfStage(std::span<const Take> takes, std::string_view stage) {
  std::vector<Configuration> found;
  for (const Take& take : takes) {
    if (take.trial.stage == stage && std::ranges::find(found, take.trial.candidate.settings) == found.end()) {
      found.push_back(take.trial.candidate.settings);
    }
  }
  return found;
}

SettingList VariedInStage(const TunePlan& plan, std::span<const Take> takes, std::string_view stage) {
  SettingList varied = plan.settings;
  std::erase_if(varied, [&](const SettingInfo* setting) {
    return std::ranges::none_of(takes, [&](const Take& take) {
      return take.trial.stage == stage &&
             ValueIn(take.trial.candidate.settings, *setting) != ValueIn(plan.baseline, *setting);
    });
  });
  return varied;
}

class TuneReporter {
 public:
  // What was searched stays the space, even if rescoring would since have sifted otherwise.
  TuneReporter(const TunePlan& plan, std::span<const Take> takes)
      : plan_(plan),
        takes_(takes),
        space_(plan.SpaceOf(plan.sifts ? VariedInStage(plan, takes, plan.search_stage()) : plan.settings)),
        surface_(plan.Surface(space_, takes)) {}

  ExperimentReport Report() const {
    Contest validation = Validation();
    const Tally tally = validation.TallyOf(takes_);
    // Redone plays may have eaten into the budget. The validation is then the tracks that it reached.
    std::erase_if(validation.tracks.scored, [&](size_t track) { return tally.Attempts(0, track) == 0; });
    validation.repeats = 1;
    const Standings standings = Judge(validation, tally);
    const bool defaults_stand = SearchEnd() == plan_.reference && standings.winner != 1;
    const Configuration& rival = validation.candidates.back().settings;
    const Configuration& best = defaults_stand ? plan_.reference : rival;

    TuningFindings findings;
    findings.budget = plan_.budget;
    findings.objective = plan_.objective.kind();
    findings.validated = standings.winner == 1;
    findings.validation = DuelOf(plan_.setup, validation, tally, standings);
    if (rival == plan_.reference) {
      findings.validation.gain.at_most.reset();  // nothing was held against them
    } else if (defaults_stand && rival == plan_.baseline) {
      findings.validation_of = TuningFindings::Validated::kStart;
      findings.validation = FromTheStart(validation);
    } else if (defaults_stand) {
      findings.validation_of = TuningFindings::Validated::kRunnerUp;
    }
    findings.importance = Importance(best, standings.gains.back().mean < -kScoreResolution);
    findings.progress = Progress();
    if (plan_.screens()) findings.screening = Screening();
    if (plan_.sifts) findings.sifting = Sifting();

    const std::vector<GuardRail>& rails = findings.validation.gain.guard_rails;
    std::vector<std::string> notes = Joined(plan_.notes, ContestCaveats(plan_.setup, validation.candidates, rails));
    if (!plan_.reference.empty()) {
      if (auto note = OtherTrackerNote(plan_.setup.settings, space_.settings())) notes.push_back(std::move(*note));
    }
    ExperimentReport report = BeginReport(plan_.setup, tally, 0, notes);
    report.verdict = VerdictOf(validation, tally, standings, findings);
    if (findings.validation_of == TuningFindings::Validated::kBest)
      report.verdict.summary += GainOverStartText(findings);
    report.best = Tuned(best);
    report.findings = std::move(findings);
    return report;
  }

 private:
  Configuration SearchEnd() const {
    const std::vector<Configuration> finalists = ConfigurationsOfStage(takes_, tune_stage::kFinalists);
    return finalists.empty() ? space_.Best(surface_) : plan_.BestFinalist(finalists, takes_);
  }

  // What was validated stays the answer, even if rescoring has since moved the surface's peak.
  Contest Validation() const {
    const std::vector<Configuration> played = ConfigurationsOfStage(takes_, tune_stage::kValidate);
    if (played.empty()) return plan_.Validation(space_.Best(surface_));
    // The reference is a part of the best, or empty.
    return AsPlayed(plan_.Validation(std::ranges::max(played, {}, &Configuration::size)), takes_);
  }

  Duel FromTheStart(Contest challenge) const {
    std::ranges::reverse(challenge.candidates);
    const Tally tally = challenge.TallyOf(takes_);
    return DuelOf(plan_.setup, challenge, tally, Judge(challenge, tally));
  }

  std::string GainOverStartText(const TuningFindings& findings) const {
    if (plan_.baseline == plan_.reference || findings.progress.empty()) return "";
    const TuningFindings::BestSoFar& last = findings.progress.back();
    if (last.gain < 2 * last.standard_error || last.gain < kScoreResolution) return "";
    return fmt::format(" By the search's own estimate, its best gains about {} over the start, {}.",
                       FixedNumber(last.gain, 2), Describe(plan_.baseline));
  }

  Verdict VerdictOf(const Contest& validation, const Tally& tally, const Standings& standings,
                    const TuningFindings& findings) const {
    const auto score = [&](size_t side) { return FixedNumber(tally.Mean(side, plan_.objective.score).mean); };
    const Estimate own = tally.Mean(0, plan_.objective.score);
    const std::string their_score =
        fmt::format("{} {} on {}", plan_.objective.label, score(0), Count(own.count, "held-back track"));
    const char* caveat = "Other values met only the search's tracks, so a gain among them is not ruled out.";
    const Configuration& against = validation.candidates.front().settings;
    const std::string defaults = against.empty() && !plan_.reference.empty() ? "the defaults" : plan_.ReferenceName();
    if (validation.candidates.size() == 1) {
      return {Verdict::Advice::kKeep,
              fmt::format("Keep {}{}. No clear winner: the search found nothing better. {}", defaults,
                          own.count > 0 ? ", which score " + their_score : "", caveat)};
    }
    const Configuration& found = validation.candidates[1].settings;
    const Configuration changes = against.empty() ? found : WithoutTracker(found);
    const std::string best = Describe(changes);
    const Estimate& gain = standings.gains[1];
    if (gain.count == 0) {
      return {Verdict::Advice::kUndecided,
              fmt::format("Undecided. No clear winner: {} was found, but not validated.", best)};
    }
    const std::string evidence =
        fmt::format("{} on {}", GainText(validation, standings, 1), Count(gain.count, "held-back track"));
    if (standings.winner == 1) {
      return VerdictForWinner(defaults, best, ChangesText(changes), fmt::format("beats {} by {}", defaults, evidence),
                              findings.validation.gain.guard_rails);
    }
    if (findings.validation_of == TuningFindings::Validated::kStart) {
      return {Verdict::Advice::kKeep,
              fmt::format("Keep {}, not the start, {}. The search went back to them: they score {}, where the start "
                          "scores {}, a gain of {}. {}",
                          defaults, best, their_score, score(1), GainText(validation, standings, 1, -1), caveat)};
    }
    const bool is_runner_up = findings.validation_of == TuningFindings::Validated::kRunnerUp;
    if (is_runner_up || gain.mean <= 0) {
      return {Verdict::Advice::kKeep,
              fmt::format("Keep {}, which score {}. The {}, {}, differs from them by {}, and could gain at most {}. {}",
                          defaults, their_score,
                          is_runner_up ? "search found nothing better; its runner-up" : "best that the search found",
                          best, GainText(validation, standings, 1), MostGainText(standings), caveat)};
    }
    return VerdictWithoutWinner(plan_.setup, validation, standings, defaults,
                                fmt::format("the best found, {}, differs from {} by {}", best, defaults, evidence),
                                ComparisonSpec(plan_.setup.spec, plan_.objective, against, validation.candidates[1]));
  }

  std::string ChangesText(const Configuration& changes) const {
    std::vector<std::string> parts;
    for (const auto& [name, value] : changes) {
      parts.push_back(
          fmt::format("{} from {} to {}", name, FindSetting(plan_.setup.settings, name).default_value, value));
    }
    return Join(parts, ", ");
  }

  // Every tuned setting is named, changed or not.
  SettingValues Tuned(Configuration configuration) const {
    for (const SettingInfo* setting : space_.settings())
      configuration.try_emplace(setting->name, setting->default_value);
    return TypedValues(plan_.setup.settings, configuration);
  }

  std::vector<TuningFindings::BestSoFar> Progress() const {
    std::vector<size_t> play_ends;
    for (size_t i = 0; i < takes_.size(); ++i) {
      const bool ends_play = i + 1 == takes_.size() || takes_[i + 1].play != takes_[i].play;
      if (ends_play && takes_[i].trial.stage == plan_.search_stage()) play_ends.push_back(i + 1);
    }
    const size_t points = std::min(kProgressPoints, play_ends.size());
    std::vector<TuningFindings::BestSoFar> progress;
    for (size_t point = 1; point <= points; ++point) {
      const size_t plays = point * play_ends.size() / points;
      const ResponseSurface surface = plan_.Surface(space_, takes_.first(play_ends[plays - 1]));
      const Configuration best = space_.Best(surface);
      const auto gain = surface.GainOver(space_.LevelsOf(best), space_.LevelsOf(space_.baseline()));
      progress.push_back({plays, gain.mean, gain.standard_error, Tuned(best)});
    }
    return progress;
  }

  // When the held-back tracks speak against the model's peak, it has shown nothing of the settings that it moved.
  std::vector<TuningFindings::Importance> Importance(const Configuration& best, bool best_lost) const {
    std::vector<TuningFindings::Importance> list;
    double total = 0;
    for (size_t i = 0; i < space_.settings().size(); ++i) {
      const SettingInfo& setting = *space_.settings()[i];
      const auto influence = surface_.InfluenceOf(i);
      const double deviation = std::hypot(influence.alone, influence.with_others);
      list.push_back({.param = setting.name,
                      .start = TypedValue(setting, ValueIn(space_.baseline(), setting)),
                      .default_value = TypedValue(setting, setting.default_value),
                      .best = TypedValue(setting, ValueIn(best, setting)),
                      .share = deviation * deviation,
                      .alone = influence.alone,
                      .with_others = influence.with_others,
                      .mattered = influence.is_clear && deviation >= kScoreResolution &&
                                  !(best_lost && best.contains(setting.name))});
      total += deviation * deviation;
    }
    for (TuningFindings::Importance& entry : list) entry.share = total > 0 ? entry.share / total : 0;
    std::ranges::stable_sort(list, std::greater(), &TuningFindings::Importance::share);
    return list;
  }

  // Simulated and real scores stand side by side here, and are never averaged together.
  std::optional<TuningFindings::Screening> Screening() const {
    const std::vector<Configuration> finalists = ConfigurationsOfStage(takes_, tune_stage::kFinalists);
    const std::vector<Candidate> candidates(finalists.begin(), finalists.end());
    const Tally simulated(tune_stage::kScreenFinalists, candidates, takes_);
    const Tally real(tune_stage::kFinalists, candidates, takes_);
    std::vector<double> predicted;
    std::vector<double> measured;
    TuningFindings::Screening screening;
    for (size_t i = 0; i < finalists.size(); ++i) {
      const auto prediction = MeanIfAny(simulated.Mean(i, plan_.objective.score));
      const auto measure = MeanIfAny(real.Mean(i, plan_.objective.score));
      if (!prediction || !measure) continue;
      screening.finalists.push_back(
          {Tuned(finalists[i]), predicted.emplace_back(*prediction), measured.emplace_back(*measure)});
    }
    if (predicted.empty()) return std::nullopt;
    screening.bias = MeanOf(predicted) - MeanOf(measured);
    for (size_t i = 0; i < predicted.size(); ++i) {
      screening.mean_error += std::abs(predicted[i] - measured[i] - screening.bias) / predicted.size();
    }
    screening.correlation = CorrelationOf(predicted, measured);
    screening.same_leader = std::ranges::max_element(predicted) - predicted.begin() ==
                            std::ranges::max_element(measured) - measured.begin();
    screening.summary = fmt::format(
        "Simulation scored the finalists {} from the rig, and beyond that was off by {:.3f} on average. Its favourite "
        "{} best on the rig.",
        SignedNumber(screening.bias), screening.mean_error, screening.same_leader ? "also did" : "did not do");
    return screening;
  }

  TuningFindings::Sifting Sifting() const {
    const SettingList tried = VariedInStage(plan_, takes_, kSiftStage);
    TuningFindings::Sifting sifting;
    for (const SettingInfo* setting : plan_.settings) {
      const bool is_kept = std::ranges::count(space_.settings(), setting) > 0;
      const bool was_tried = std::ranges::count(tried, setting) > 0;
      (is_kept ? sifting.kept : was_tried ? sifting.passed_over : sifting.untried).push_back(setting->name);
    }
    return sifting;
  }

  const TunePlan& plan_;
  std::span<const Take> takes_;
  SearchSpace space_;
  ResponseSurface surface_;
};

}  // namespace

ExperimentReport TuneReport(const TunePlan& plan, std::span<const Take> takes) {
  return TuneReporter(plan, takes).Report();
}

}  // namespace tactus
