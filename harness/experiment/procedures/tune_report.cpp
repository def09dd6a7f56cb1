#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/averages.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/procedures/report_parts.h"
#include "harness/experiment/procedures/tune_plan.h"

namespace tactus {
namespace {

constexpr size_t kProgressPoints = 16;

// In the order they were first played.
std::vector<Configuration> ConfigurationsOfStage(std::span<const Take> takes, std::string_view stage) {
  std::vector<Configuration> found;
  for (const Take& take : takes) {
    if (take.trial.stage == stage && std::ranges::find(found, take.trial.settings) == found.end()) {
      found.push_back(take.trial.settings);
    }
  }
  return found;
}

// What was validated stays the answer, even if rescoring has since moved the surface's peak.
Configuration TunedConfiguration(const TunePlan& plan, const ResponseSurface& surface, std::span<const Take> takes) {
  const std::vector<Configuration> validated = ConfigurationsOfStage(takes, tune_stage::kValidate);
  return validated.empty() ? plan.space.Best(surface) : *std::ranges::max_element(validated);
}

// Every tuned setting is named, changed or not.
Json TunedJson(const TunePlan& plan, Configuration configuration) {
  for (const SettingInfo* setting : plan.space.settings())
    configuration.try_emplace(setting->name, setting->default_value);
  return ConfigurationJson(plan.setup.settings, configuration);
}

Json TuneProgressJson(const TunePlan& plan, std::span<const Take> takes) {
  std::vector<size_t> play_ends;
  for (size_t i = 0; i < takes.size(); ++i) {
    const bool ends_play = i + 1 == takes.size() || takes[i + 1].play != takes[i].play;
    if (ends_play && takes[i].trial.stage == plan.search_stage()) play_ends.push_back(i + 1);
  }
  const size_t points = std::min(kProgressPoints, play_ends.size());
  Json progress = Json::array();
  for (size_t point = 1; point <= points; ++point) {
    const size_t plays = point * play_ends.size() / points;
    const ResponseSurface surface = plan.Surface(takes.first(play_ends[plays - 1]));
    const Configuration best = plan.space.Best(surface);
    const auto gain = surface.GainOver(plan.space.LevelsOf(best), plan.space.LevelsOf(plan.space.baseline()));
    Json& entry = progress.emplace_back();
    entry["play"] = plays;
    entry["gain"] = gain.mean;
    entry["standard_error"] = gain.standard_error;
    entry["settings"] = TunedJson(plan, best);
  }
  return progress;
}

Json ImportanceJson(const TunePlan& plan, const ResponseSurface& surface, const Configuration& best) {
  const SettingList& settings = plan.space.settings();
  std::multimap<double, size_t, std::greater<>> by_variance;
  double total = 0;
  for (size_t i = 0; i < settings.size(); ++i) {
    const auto influence = surface.InfluenceOf(i);
    const double variance = std::pow(std::hypot(influence.alone, influence.with_others), 2);
    by_variance.emplace(variance, i);
    total += variance;
  }
  Json list = Json::array();
  for (const auto& [variance, i] : by_variance) {
    const SettingInfo& setting = *settings[i];
    const auto influence = surface.InfluenceOf(i);
    Json& entry = list.emplace_back();
    entry["param"] = setting.name;
    entry["start"] = ValueToJson(setting, ValueIn(plan.space.baseline(), setting));
    entry["default"] = ValueToJson(setting, setting.default_value);
    entry["best"] = ValueToJson(setting, ValueIn(best, setting));
    entry["share"] = total > 0 ? variance / total : 0;
    entry["alone"] = influence.alone;
    entry["with_others"] = influence.with_others;
    entry["mattered"] = influence.is_clear && std::sqrt(variance) >= kScoreResolution;
  }
  return list;
}

// Simulated and real scores stand side by side here, and are never averaged together.
Json ScreeningJson(const TunePlan& plan, std::span<const Take> takes) {
  const std::vector<Configuration> finalists = ConfigurationsOfStage(takes, tune_stage::kFinalists);
  const Tally simulated(tune_stage::kScreenFinalists, finalists, takes);
  const Tally real(tune_stage::kFinalists, finalists, takes);
  std::vector<double> predicted;
  std::vector<double> measured;
  Json list = Json::array();
  for (size_t i = 0; i < finalists.size(); ++i) {
    const auto prediction = MeanIfAny(simulated.Mean(i, plan.objective.score));
    const auto measure = MeanIfAny(real.Mean(i, plan.objective.score));
    if (!prediction || !measure) continue;
    Json& entry = list.emplace_back();
    entry["settings"] = TunedJson(plan, finalists[i]);
    entry["predicted"] = predicted.emplace_back(*prediction);
    entry["measured"] = measured.emplace_back(*measure);
  }
  if (list.empty()) return nullptr;
  const double bias = MeanOf(predicted) - MeanOf(measured);
  double error = 0;
  for (size_t i = 0; i < predicted.size(); ++i) error += std::abs(predicted[i] - measured[i] - bias) / predicted.size();
  const bool same_leader =
      std::ranges::max_element(predicted) - predicted.begin() == std::ranges::max_element(measured) - measured.begin();
  Json json;
  json["summary"] = fmt::format(
      "Simulation scored the finalists {:+.3f} from the rig, and beyond that was off by {:.3f} "
      "on average. Its favourite {} best on the rig.",
      bias, error, same_leader ? "also did" : "did not do");
  json["bias"] = bias;
  json["mean_error"] = error;
  json["correlation"] = CorrelationOf(predicted, measured);
  json["same_leader"] = same_leader;
  json["finalists"] = std::move(list);
  return json;
}

std::string TuneSummary(const Contest& validation, const Tally& tally, const Verdict& verdict) {
  if (validation.candidates.size() == 1) return "No clear winner: the search found nothing better than the defaults.";
  const std::string best = Describe(validation.candidates[1]);
  const Estimate& gain = verdict.gains[1];
  if (gain.count == 0) return fmt::format("No clear winner: {} was found, but not validated.", best);
  const std::string evidence =
      fmt::format("{} on {}", GainText(validation, gain), Count(gain.count, "held-back track"));
  if (verdict.winner == 1) {
    return fmt::format("{} beats the defaults by {}.{}", best, evidence,
                       BrokenRailsText(CheckGuardRails(tally, 1, 0, validation.objective)));
  }
  if (verdict.winner)
    return fmt::format("Keep the defaults: the best found, {}, loses to them, at {}.", best, evidence);
  return fmt::format("No clear winner: the best found, {}, differs from the defaults by {}. {}", best, evidence,
                     WhatWouldSettle(validation, verdict));
}

// Redone plays may have eaten into the budget. The validation is then the tracks that it reached.
Contest ValidationAsPlayed(Contest validation, const Tally& tally) {
  std::erase_if(validation.tracks.scored, [&](size_t track) { return tally.Attempts(0, track) == 0; });
  validation.repeats = 1;
  return validation;
}

}  // namespace

Json TuneReport(const TunePlan& plan, std::span<const Take> takes) {
  const ResponseSurface surface = plan.Surface(takes);
  const Configuration best = TunedConfiguration(plan, surface, takes);
  const Tally tally = plan.Validation(best).TallyOf(takes);
  const Contest validation = ValidationAsPlayed(plan.Validation(best), tally);
  const Verdict verdict = Judge(validation, tally);

  Json report = ReportHead(TuneSummary(validation, tally, verdict), tally, 0, TunedJson(plan, best), plan.notes);
  report["budget"] = plan.budget;
  report["objective"] = plan.objective.name;
  report["validated"] = verdict.winner == 1;
  report["validation"] = DuelJson(plan.setup, validation, tally, verdict);
  report["importance"] = ImportanceJson(plan, surface, best);
  report["progress"] = TuneProgressJson(plan, takes);
  report["screening"] = plan.screens() ? ScreeningJson(plan, takes) : Json();
  return report;
}

}  // namespace tactus
