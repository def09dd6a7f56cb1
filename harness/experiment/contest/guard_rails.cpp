#include "harness/experiment/contest/guard_rails.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/base/averages.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

struct RailRule {
  std::string_view name;
  std::string_view label;
  ScoreMember score;
  double worse;            // +1 when more is worse
  double allowance;        // in the score's unit
  double allowance_share;  // of the reference, where that is more
  bool jumps = false;      // one slip by one device, such as a change of octave, can outweigh all other takes
};

constexpr auto kRailRules = std::to_array<RailRule>({
    {"phantom_beats_per_min", "phantom beats a minute", &Scores::phantom_beats_per_min, 1, 2, 0.25},
    {"tempo_jitter_bpm", "tempo jitter (BPM)", &Scores::tempo_jitter_bpm, 1, 1, 0.25, true},
    {"f1", "beat F1", &Scores::f1, -1, 0.02, 0},
});

// Where a score jumps, gross harm must show without the worst track, which may be a poor device's doing.
double GrossHarm(const RailRule& rule, std::vector<double> harms) {
  if (rule.jumps && harms.size() > 2) harms.erase(std::ranges::max_element(harms));
  return MeanOf(harms);
}

GuardRail JudgeRail(const RailRule& rule, std::span<const double> before, std::span<const double> after,
                    const RailCaution& caution) {
  std::vector<double> harms(before.size());
  for (size_t i = 0; i < harms.size(); ++i) harms[i] = rule.worse * (after[i] - before[i]);
  if (harms.empty()) return {std::string(rule.name), std::string(rule.label), std::nullopt, std::nullopt};
  const Estimate harm = EstimateMean(harms);
  const double allowance = std::max(rule.allowance, rule.allowance_share * MeanOf(before));
  const bool is_broken = GrossHarm(rule, harms) > caution.gross_harm * allowance ||
                         (harm.mean > allowance && harm.PValue() / 2 < caution.alpha);
  return {std::string(rule.name), std::string(rule.label), MeanOf(before), MeanOf(after), is_broken};
}

GuardRail CheckRail(const RailRule& rule, const Tally& tally, size_t candidate, size_t reference,
                    const RailCaution& caution) {
  const auto theirs = tally.ByTrack(reference, rule.score);
  std::vector<double> before;
  std::vector<double> after;
  for (const auto& [track, score] : tally.ByTrack(candidate, rule.score)) {
    if (!theirs.contains(track)) continue;
    before.push_back(theirs.at(track));
    after.push_back(score);
  }
  return JudgeRail(rule, before, after, caution);
}

}  // namespace

GuardRail CheckGuardRail(ScoreMember score, std::span<const double> before, std::span<const double> after) {
  return JudgeRail(*std::ranges::find(kRailRules, score, &RailRule::score), before, after, {});
}

std::vector<GuardRail> CheckGuardRails(const Tally& tally, size_t candidate, size_t reference,
                                       const Objective& objective, const RailCaution& caution) {
  std::vector<GuardRail> rails;
  for (const RailRule& rule : kRailRules) {
    const bool is_forgiven = rule.score == &Scores::f1 && objective.score == &Scores::octave_f1;
    if (rule.score != objective.score && !is_forgiven)
      rails.push_back(CheckRail(rule, tally, candidate, reference, caution));
  }
  return rails;
}

std::string BrokenRailsText(const std::vector<GuardRail>& rails) {
  std::vector<std::string> broken;
  for (const GuardRail& rail : rails) {
    if (rail.is_broken)
      broken.push_back(fmt::format("{} from {:.2f} to {:.2f}", rail.label, *rail.reference, *rail.candidate));
  }
  return Join(broken, ", ");
}

}  // namespace tactus
