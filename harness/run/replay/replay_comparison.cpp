#include "harness/run/replay/replay_comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/run/stored_experiment.h"
#include "harness/score/statistics/paired_scores.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

struct ScoredTrack {
  std::string labels_hash;
  std::map<std::pair<int, size_t>, Scores> takes;  // by repeat and device slot
};

struct StoredReplay {
  ExperimentId capture = 0;
  bool simulated = false;
  ReplayComparison::Side side;
  std::map<std::string, ScoredTrack> tracks;
};

StoredReplay LoadStoredReplay(Database& database, ExperimentId id) {
  const ExperimentRow row = FindExperiment(database, id);
  const auto require = [id](bool holds, std::string_view cause) {
    if (!holds) throw InputError(fmt::format("experiment {} {}", id, cause));
  };
  require(row.capture_id || IsCapture(row), "is neither a capture nor a replay of one");
  require(row.status == status::kFinished, "is not finished");
  require(InfoOf(FindKind(row.kind)).has_one_candidate,
          "tried several configurations; compare two runs of 'harness evaluate --ports replay:ID'");
  const Setup setup = LoadSetup(database, id);
  StoredReplay replay{row.capture_id.value_or(id), row.simulated, {id, setup.devices.front().build, "", 0}, {}};
  for (const Take& take : LoadTakes(database, id)) {
    if (!take.scores.f1) continue;
    const Track& track = setup.tracks.at(take.trial.track);
    replay.side.settings = NameOf({}, LaidOver(take.trial.candidate, {{}, setup.spec.model}));
    replay.tracks[track.id].labels_hash = track.labels_hash;
    replay.tracks[track.id].takes[{take.trial.repeat, take.trial.device_slot}] = take.scores;
  }
  return replay;
}

// An F1 cannot differ by more than 1, however few the tracks.
Interval BoundedGainInterval(const Estimate& gain) {
  const Interval interval = gain.IntervalAt();
  return {std::max(interval.low, -1.0), std::min(interval.high, 1.0)};
}

std::string SummaryOf(const ReplayComparison& comparison) {
  const auto is_tied = [](const ReplayComparison::TrackScores& track) { return track.a == track.b; };
  if (std::ranges::all_of(comparison.tracks, is_tied)) return "No clear winner: both scored the same on every track.";
  const Interval interval = BoundedGainInterval(comparison.gain);
  return fmt::format("{}: b differs from a by {:+.3f} F1 (95 % interval {:+.3f} to {:+.3f}) on {}; chance is {:.3f}.",
                     comparison.verdict == "none" ? "No clear winner" : comparison.verdict + " wins",
                     comparison.gain.mean, interval.low, interval.high, Count(comparison.gain.count, "track"),
                     comparison.chance_f1);
}

Json SideJson(const ReplayComparison::Side& side) {
  return {{"id", side.id}, {"build", side.build}, {"settings", side.settings}, {"f1", side.f1}};
}

}  // namespace

ReplayComparison CompareReplays(Database& database, ExperimentId a, ExperimentId b) {
  const StoredReplay first = LoadStoredReplay(database, a);
  const StoredReplay second = LoadStoredReplay(database, b);
  if (first.capture != second.capture) {
    throw InputError(
        fmt::format("experiment {} heard capture {} and experiment {} capture {}, so they cannot be paired", a,
                    first.capture, b, second.capture));
  }
  ReplayComparison comparison;
  std::vector<double> of_a, of_b, gains, chances;
  for (const auto& [id, ours] : first.tracks) {
    const auto theirs = second.tracks.find(id);
    if (theirs == second.tracks.end()) continue;
    if (ours.labels_hash != theirs->second.labels_hash)
      throw InputError(
          fmt::format("the two were scored against different labels of {}; 'harness rescore' mends that", id));
    std::vector<double> ours_f1, theirs_f1;
    for (const auto& [key, scores] : ours.takes) {
      if (!theirs->second.takes.contains(key)) continue;
      ours_f1.push_back(scores.f1.value_or(0));
      theirs_f1.push_back(theirs->second.takes.at(key).f1.value_or(0));
    }
    if (ours_f1.empty()) continue;
    comparison.tracks.push_back({id, of_a.emplace_back(MeanOf(ours_f1)), of_b.emplace_back(MeanOf(theirs_f1))});
    gains.push_back(of_b.back() - of_a.back());
    chances.push_back(ours.takes.begin()->second.chance_f1.value_or(0));
  }
  if (gains.empty()) throw InputError(fmt::format("experiments {} and {} have no scored track in common", a, b));
  comparison.capture = first.capture;
  comparison.simulated = first.simulated;
  comparison.a = first.side;
  comparison.b = second.side;
  comparison.a.f1 = MeanOf(of_a);
  comparison.b.f1 = MeanOf(of_b);
  comparison.chance_f1 = MeanOf(chances);
  comparison.gain = EstimateMean(gains, kScoreResolution);
  comparison.verdict = comparison.gain.PValue() >= kAlpha ? "none" : comparison.gain.mean > 0 ? "b" : "a";
  comparison.summary = SummaryOf(comparison);
  return comparison;
}

void to_json(Json& json, const ReplayComparison& comparison) {
  const Interval interval = BoundedGainInterval(comparison.gain);
  json["capture_id"] = comparison.capture;
  json["simulated"] = comparison.simulated;
  json["a"] = SideJson(comparison.a);
  json["b"] = SideJson(comparison.b);
  json["chance_f1"] = comparison.chance_f1;
  json["delta"] = comparison.gain.mean;
  json["ci"] = Json::array({interval.low, interval.high});
  json["p_value"] = comparison.gain.PValue();
  json["verdict"] = comparison.verdict;
  json["summary"] = comparison.summary;
  Json& tracks = json["tracks"] = Json::array();
  for (const auto& [id, of_a, of_b] : comparison.tracks)
    tracks.push_back({{"id", id}, {"a", of_a}, {"b", of_b}, {"delta", of_b - of_a}});
}

}  // namespace tactus
