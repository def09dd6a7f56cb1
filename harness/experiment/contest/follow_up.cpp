#include "harness/experiment/contest/follow_up.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/results/number_text.h"
#include "harness/library/sample.h"
#include "harness/score/statistics/betting.h"

namespace tactus {
namespace {

constexpr double kSimulatedDeviceSpeed = 1000;  // times real time

// A few more tracks seldom change anything, and the estimate is rough.
size_t RoundedUpTracks(size_t tracks, size_t least) {
  constexpr size_t kStep = 10;
  return (std::max(tracks, least) + kStep - 1) / kStep * kStep;
}

FollowUp PlanFollowUp(const Setup& setup, ExperimentSpec spec, size_t tracks, size_t candidates) {
  const size_t devices = setup.devices.size();
  const bool is_simulated = setup.devices.front().simulated;
  if (IsReplay(spec)) {
    // A capture has no more tracks to give.
    if (!spec.replay) spec.rig.ports = {is_simulated ? fmt::format("sim:{}", devices) : "auto"};
    spec.replay = true;
  }
  ++spec.rig.seed;
  spec.library.track_ids.clear();
  spec.library.sample = tracks;
  if (spec.library.music_dir.empty()) spec.library.music_dir = "YOUR_MUSIC";
  const size_t plays = tracks * spec.repeats * (spec.replay ? 1 : (candidates + devices - 1) / devices);
  double music_s = 0;
  for (const Track& track : setup.tracks) music_s += track.window.duration_s() / setup.tracks.size();
  music_s = std::min(music_s, spec.library.duration_s.value_or(kDefaultSampleS));
  const double hearing_s = music_s * devices / kSimulatedDeviceSpeed;
  const double play_s = IsVirtual(spec.rig) ? hearing_s : music_s + kSecondsBetweenPlays;
  return {CommandLineOf(spec), tracks, plays, plays * (play_s + (spec.replay ? candidates * hearing_s : 0))};
}

// Holding the leader against the reference alone, on music that did not choose it.
std::optional<FollowUp> ToShowLeadersGain(const Setup& setup, const Contest& contest, const Standings& standings) {
  const Estimate& gain = standings.gains[standings.leader];
  if (gain.mean < kScoreResolution) return std::nullopt;
  const size_t tracks = TracksNeeded(gain.mean, gain.deviation, kAlpha * (1 - kEarlyLooksShare));
  const ExperimentSpec spec = ComparisonSpec(setup.spec, contest.objective, contest.candidates[contest.reference],
                                             contest.candidates[standings.leader]);
  return PlanFollowUp(setup, spec, RoundedUpTracks(tracks, gain.count + gain.count / 2), 2);
}

std::optional<FollowUp> ToRuleOutGains(const Setup& setup, const Contest& contest, const Standings& standings,
                                       const ExperimentSpec& again) {
  size_t tracks = 0;
  for (size_t candidate = 0; candidate < contest.candidates.size(); ++candidate) {
    if (candidate == contest.reference || standings.dropped[candidate]) continue;
    const std::optional<size_t> needed = TracksToRuleOut(standings.differences[candidate], kSmallGain);
    if (!needed) return std::nullopt;
    tracks = std::max(tracks, *needed);
  }
  const size_t played = standings.gains[standings.leader].count;
  return PlanFollowUp(setup, again, RoundedUpTracks(tracks, played + played / 2), contest.candidates.size());
}

}  // namespace

Verdict VerdictWithoutWinner(const Setup& setup, const Contest& contest, const Standings& standings,
                             const std::string& reference, const std::string& standing, const ExperimentSpec& again) {
  const size_t tracks = standings.gains[standings.leader].count;
  const auto undecided = [&](const std::string& rest) {
    return Verdict{Verdict::Advice::kUndecided, fmt::format("Undecided. No clear winner: {}. {}", standing, rest)};
  };
  if (!standings.is_complete && !contest.is_sequential()) {
    return undecided("The experiment is unfinished; resume it for a verdict.");
  }
  if (tracks < 2) {
    return undecided(fmt::format("A verdict needs valid scores on at least two tracks, and this has {}.", tracks));
  }
  // Rounded up, so that it stays true.
  const std::string most = FixedNumber(std::ceil(std::max(0.0, standings.most_gain) * 100) / 100, 2);
  if (standings.most_gain <= kSmallGain) {
    return {Verdict::Advice::kKeep, fmt::format("Keep {}: nothing tried gains more than {} {}. No clear winner: {}.",
                                                reference, most, contest.objective.label, standing)};
  }
  const std::optional<FollowUp> show = ToShowLeadersGain(setup, contest, standings);
  const std::optional<FollowUp> rule_out = ToRuleOutGains(setup, contest, standings, again);
  const bool shows = show && (!rule_out || show->plays <= rule_out->plays);
  const std::optional<FollowUp>& cheapest = shows ? show : rule_out;
  std::string rest = fmt::format("On {}, a gain of up to {} could still be hiding.", Count(tracks, "track"), most);
  if (cheapest) {
    rest += fmt::format(" {} would take about {} ({}, {}).",
                        shows ? "Showing that gain" : fmt::format("Ruling out a gain of {}", kSmallGain),
                        Count(cheapest->tracks, shows && contest.candidates.size() > 2 ? "new track" : "track"),
                        Count(cheapest->plays, "play"), FormatDuration(cheapest->estimated_s));
  }
  Verdict verdict = undecided(rest);
  verdict.follow_up = cheapest;
  return verdict;
}

ExperimentSpec ComparisonSpec(const ExperimentSpec& spec, const Objective& objective, const Candidate& a,
                              const Candidate& b) {
  ExperimentSpec comparison;
  comparison.kind = Kind::kCompare;
  comparison.rig = spec.rig;
  comparison.library = spec.library;
  comparison.repeats = spec.repeats;
  comparison.replay = spec.replay;
  comparison.objective = objective.name;
  comparison.a = Split(Describe(a.settings), ',');
  comparison.b = Split(Describe(b.settings), ',');
  return comparison;
}

std::string CommandLineOf(const ExperimentSpec& spec) {
  // A spec's JSON is keyed like the flags.
  const Json flags = spec;
  const Json usual = ExperimentSpec();
  std::string line = "harness " + NameOf(spec.kind);
  for (const auto& [key, value] : flags.items()) {
    if (key == "kind" || value == usual.at(key)) continue;
    std::string flag = key;
    std::ranges::replace(flag, '_', '-');
    line += " --" + flag;
    if (value.is_boolean()) continue;
    line += " " + ShellWord(value.is_array()    ? Join(value.get<std::vector<std::string>>(), ",")
                            : value.is_string() ? value.get<std::string>()
                                                : value.dump());
  }
  return line;
}

}  // namespace tactus
