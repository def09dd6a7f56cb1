#include "harness/experiment/contest/follow_up.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/spec_fields.h"
#include "harness/score/statistics/betting.h"

namespace tactus {
namespace {

// It takes this many ties to rule out a small gain.
constexpr size_t kTracksWithoutAnEstimate = 65;
constexpr size_t kEndlessTracks = 1'000'000;

size_t TracksToShowLeadersGain(const Setup& setup, const Standings& standings, const ExperimentSpec& again) {
  const Estimate& gain = standings.gains[standings.leader];
  if (gain.mean < kScoreResolution) return kEndlessTracks;
  const size_t tracks = TracksNeeded(gain.mean, gain.deviation, standings.final_alpha);
  // A pick that is then compared alone counts only on the tracks that did not choose it, which must be half of all.
  const size_t heard = InfoOf(setup.spec.kind).picks && !InfoOf(again.kind).picks ? setup.tracks.size() : 0;
  return heard + std::max(tracks, heard);
}

size_t TracksToRuleOutGains(const Contest& contest, const Standings& standings) {
  size_t tracks = 0;
  for (size_t candidate = 0; candidate < contest.candidates.size(); ++candidate) {
    if (candidate == contest.reference || standings.dropped[candidate]) continue;
    tracks = std::max(tracks, TracksToRuleOut(standings.differences[candidate], kSmallGain).value_or(kEndlessTracks));
  }
  return tracks;
}

OpenQuestion QuestionLeftBy(const Setup& setup, const Contest& contest, const Standings& standings,
                            const ExperimentSpec& again) {
  const size_t scored =
      standings.gains[standings.leader].count < 2
          ? kTracksWithoutAnEstimate
          : std::min(TracksToShowLeadersGain(setup, standings, again), TracksToRuleOutGains(contest, standings));
  // Further music will have its share of tracks that give no score.
  const size_t scorable = std::max<size_t>(1, ShuffledTracks(setup, contest.objective).scored.size());
  OpenQuestion question{again, scored * setup.tracks.size() / scorable, contest.candidates.size()};
  const Configuration tracker = TrackerOf(contest.candidates[contest.reference].settings);
  if (!tracker.empty() && !NamesTracker(setup)) question.idle_tracker = tracker.begin()->second;
  return question;
}

}  // namespace

Verdict VerdictWithoutWinner(const Setup& setup, const Contest& contest, const Standings& standings,
                             const std::string& reference, const std::string& standing, const ExperimentSpec& again) {
  const size_t tracks = standings.gains[standings.leader].count;
  Verdict undecided{Verdict::Advice::kUndecided, fmt::format("Undecided. No clear winner: {}. ", standing)};
  if (!standings.is_complete && !contest.is_sequential()) {
    undecided.summary += "The experiment is unfinished; resume it for a verdict.";
    return undecided;
  }
  if (tracks >= 2 && standings.most_gain <= kSmallGain) {
    return {Verdict::Advice::kKeep, fmt::format("Keep {}: nothing tried gains more than {} {}. No clear winner: {}.",
                                                reference, MostGainText(standings), contest.objective.label, standing)};
  }
  undecided.summary +=
      tracks < 2 ? fmt::format("A verdict needs valid scores on at least two tracks, and this has {}.", tracks)
                 : fmt::format("On {}, a gain of up to {} could still be hiding.", Count(tracks, "track"),
                               MostGainText(standings));
  undecided.questions = {QuestionLeftBy(setup, contest, standings, again)};
  return undecided;
}

ExperimentSpec ComparisonSpec(const ExperimentSpec& spec, const Objective& objective, const Candidate& a,
                              const Candidate& b) {
  if (TestsOtherFirmware(spec)) return spec;
  ExperimentSpec comparison;
  comparison.kind = Kind::kCompare;
  comparison.rig = spec.rig;
  comparison.library = spec.library;
  comparison.repeats = spec.repeats;
  comparison.replay = spec.replay;
  comparison.objective = objective.name;
  comparison.a = Split(Describe(a.settings), ',');
  comparison.b = Split(Describe(b.settings), ',');
  comparison.model = spec.model;
  comparison.a_model = a.model;
  comparison.b_model = b.model;
  return comparison;
}

std::string CommandLineOf(const ExperimentSpec& spec) {
  // A spec's JSON is keyed like the flags.
  const Json flags = spec;
  ExperimentSpec unasked;
  unasked.repeats = InfoOf(spec.kind).usual_repeats;
  const Json usual = unasked;
  std::string line = "harness " + NameOf(spec.kind);
  for (const FilledField& filled : FieldsOf(spec)) {
    const std::string key(filled.field.key);
    const Json& value = flags.at(key);
    // A check's spec holds its baseline's conditions, for which the command has no flags.
    if (key == "kind" || value == usual.at(key) || !filled.field.IsFor(spec.kind)) continue;
    line += " " + FlagOf(filled.field);
    if (value.is_boolean()) continue;
    line += " " + ShellWord(value.is_array()    ? Join(value.get<std::vector<std::string>>(), ",")
                            : value.is_string() ? value.get<std::string>()
                                                : value.dump());
  }
  return line;
}

}  // namespace tactus
