#include "harness/experiment/contest/report_parts.h"

#include <fmt/core.h>

#include <algorithm>

#include <cmath>
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/results/number_text.h"

namespace tactus {

std::optional<double> MeanIfAny(const Estimate& estimate) {
  return estimate.count == 0 ? std::nullopt : std::optional(estimate.mean);
}

Interval ScoreInterval(const Estimate& estimate) {
  const Interval interval = estimate.IntervalAt();
  return {std::max(0.0, interval.low), std::min(1.0, interval.high)};
}

std::vector<TrackName> TrackNames(const Setup& setup) {
  std::vector<TrackName> names;
  names.reserve(setup.tracks.size());
  for (const Track& track : setup.tracks) names.push_back({track.id});
  return names;
}

ScoreByTrack InTrackOrder(const Setup& setup, const std::map<size_t, double>& by_track) {
  ScoreByTrack scores(setup.tracks.size());
  for (const auto& [track, score] : by_track) scores.at(track) = score;
  return scores;
}

ExperimentReport BeginReport(const Setup& setup, const Tally& tally, size_t baseline,
                             const std::vector<std::string>& notes) {
  ExperimentReport report;
  report.f1 = MeanIfAny(tally.Mean(baseline, &Scores::f1));
  report.chance_f1 = MeanIfAny(tally.Mean(baseline, &Scores::chance_f1));
  report.notes = Joined(notes, MusicNotes(setup));
  if (auto note = MixedBuildsNote(setup)) {
    report.f1.reset();
    report.notes.push_back(std::move(*note));
  }
  report.model_labelled_tracks = std::ranges::count_if(setup.tracks, &Track::model_labelled);
  return report;
}

Verdict VerdictForWinner(const std::string& reference, const std::string& winner, const std::string& change,
                         const std::string& feat, const std::vector<GuardRail>& rails) {
  const std::string broken = BrokenRailsText(rails);
  if (broken.empty()) return {Verdict::Advice::kChange, fmt::format("Change {}: it {}.", change, feat)};
  return {Verdict::Advice::kKeep,
          fmt::format("Keep {}: {} {}, but breaks a guard rail: {}.", reference, winner, feat, broken)};
}

MeanScores MeansOf(const Tally& tally, size_t candidate) {
  MeanScores means;
  for (const ScoreField& field : kScoreFields)
    means.scores.*field.value = MeanIfAny(tally.Mean(candidate, field.value));
  const Estimate f1 = tally.Mean(candidate, &Scores::f1);
  means.f1_interval = ScoreInterval(f1);
  means.scored_tracks = f1.count;
  means.locked_tracks = tally.ByTrack(candidate, &Scores::time_to_lock_s).size();
  return means;
}

PairedGain GainOf(const Contest& contest, const Tally& tally, const Standings& standings, size_t candidate) {
  const Estimate& estimate = standings.gains[candidate];
  PairedGain gain;
  gain.delta = MeanIfAny(estimate);
  if (candidate != contest.reference) gain.interval = standings.GainInterval(candidate);
  gain.at_most = standings.at_most[candidate];
  gain.p_value = estimate.PValue();
  const auto theirs = tally.ByTrack(contest.reference, contest.objective.score);
  for (const auto& [track, score] : tally.ByTrack(candidate, contest.objective.score)) {
    if (!theirs.contains(track)) continue;
    const double lead = score - theirs.at(track);
    ++(lead > kScoreResolution ? gain.wins : lead < -kScoreResolution ? gain.losses : gain.ties);
  }
  gain.guard_rails = CheckGuardRails(tally, candidate, contest.reference, contest.objective);
  return gain;
}

Duel DuelOf(const Setup& setup, const Contest& contest, const Tally& tally, const Standings& standings) {
  const size_t b = contest.candidates.size() - 1;  // the reference itself, when there was nothing else to try
  Duel duel;
  duel.gain = GainOf(contest, tally, standings, b);
  if (standings.winner) duel.winner = *standings.winner == b ? Duel::Winner::kB : Duel::Winner::kA;
  if (duel.winner == Duel::Winner::kA) duel.gain.guard_rails = CheckGuardRails(tally, 0, b, contest.objective);
  duel.objective = contest.objective.kind();
  duel.alpha = standings.alpha;
  const auto side = [&](size_t number) {
    const Candidate& candidate = contest.candidates[number];
    return Duel::Side{MeansOf(tally, number), TypedValues(TableOf(setup, candidate), candidate.settings),
                      candidate.image, candidate.program, LaidOver(candidate, {{}, setup.spec.model}).model};
  };
  duel.a = side(0);
  duel.b = side(b);
  const auto b_scores = tally.ByTrack(b, contest.objective.score);
  for (const auto& [track, score] : tally.ByTrack(0, contest.objective.score)) {
    const auto other = b_scores.find(track);
    if (other != b_scores.end())
      duel.tracks.push_back({setup.tracks[track].id, score, other->second, other->second - score});
  }
  return duel;
}

std::optional<std::string> DeviceEffectNote(const Contest& contest, const Tally& tally, const Standings& standings,
                                            std::span<const std::string> names) {
  if (contest.repeats_sound) return std::nullopt;
  const auto theirs = tally.ByTrack(contest.reference, contest.objective.score);
  std::optional<std::string> note;
  double widest_gap = kScoreResolution / 2;
  for (size_t candidate = 0; candidate < names.size(); ++candidate) {
    std::vector<double> leads;
    for (const auto& [track, score] : tally.ByTrack(candidate, contest.objective.score)) {
      if (theirs.contains(track)) leads.push_back(score - theirs.at(track));
    }
    const double plain = EstimateMean(leads).mean;
    const double gain = standings.gains[candidate].mean;
    if (std::abs(gain - plain) <= widest_gap) continue;
    widest_gap = std::abs(gain - plain);
    note = fmt::format(
        "Gains allow for the devices: {} differs from {} by {} in plain {}, but by {} once it is counted that they met "
        "different devices, some of which score higher than others. A replay needs no such allowance.",
        names[candidate], names[contest.reference], SignedNumber(plain), contest.objective.label, SignedNumber(gain));
  }
  return note;
}

Contest AsPlayed(Contest duel, std::span<const Take> takes) {
  const auto was_played = [&](const Candidate& side) {
    return std::ranges::any_of(
        takes, [&](const Take& take) { return take.trial.stage == duel.stage && take.trial.candidate == side; });
  };
  for (Candidate& side : duel.candidates) {
    const Candidate plain(WithoutTracker(side.settings), side.model);
    if (!side.is_other_firmware() && !was_played(side) && was_played(plain)) side = plain;
  }
  return duel;
}

std::string ExtentText(const Setup& setup) {
  return fmt::format("{} on {}, {}", Count(setup.tracks.size(), "track"), Count(setup.devices.size(), "device"),
                     Count(setup.spec.repeats, "repeat"));
}

}  // namespace tactus
