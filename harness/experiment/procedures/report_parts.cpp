#include "harness/experiment/procedures/report_parts.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

Json DuelTracksJson(const Setup& setup, const Contest& contest, const Tally& tally) {
  const auto a = tally.ByTrack(0, contest.objective.score);
  const auto b = tally.ByTrack(tally.candidates() - 1, contest.objective.score);
  Json tracks = Json::array();
  for (const auto& [track, score] : a) {
    if (!b.contains(track)) continue;
    Json row;
    row["id"] = setup.tracks[track].id;
    row["a"] = score;
    row["b"] = b.at(track);
    row["delta"] = b.at(track) - score;
    tracks.push_back(std::move(row));
  }
  return tracks;
}

}  // namespace

std::optional<double> MeanIfAny(const Estimate& estimate) {
  return estimate.count == 0 ? std::nullopt : std::optional(estimate.mean);
}

std::optional<double> ScoreOn(const std::map<size_t, double>& by_track, size_t track) {
  return by_track.contains(track) ? std::optional(by_track.at(track)) : std::nullopt;
}

Json ScoreIntervalJson(const Estimate& estimate) {
  const Interval interval = estimate.IntervalAt();
  return Json::array({std::max(0.0, interval.low), std::min(1.0, interval.high)});
}

Json ConfigurationJson(const SettingsTable& table, const Configuration& configuration) {
  Json json = Json::object();
  for (const auto& [name, value] : configuration) json[name] = ValueToJson(FindSetting(table, name), value);
  return json;
}

Json GuardRailsJson(const std::vector<GuardRail>& rails) {
  Json list = Json::array();
  for (const GuardRail& rail : rails) {
    Json json;
    json["name"] = rail.name;
    json["label"] = rail.label;
    json["reference"] = rail.reference;
    json["candidate"] = rail.candidate;
    json["broken"] = rail.is_broken;
    list.push_back(std::move(json));
  }
  return list;
}

Json ReportHead(const std::string& summary, const Tally& tally, size_t baseline, const Json& best,
                const std::vector<std::string>& notes) {
  Json report;
  report["summary"] = summary;
  report["f1"] = MeanIfAny(tally.Mean(baseline, &Scores::f1));
  report["chance_f1"] = MeanIfAny(tally.Mean(baseline, &Scores::chance_f1));
  report["best"] = best;
  report["notes"] = notes;
  return report;
}

Json MeanScoresJson(const Tally& tally, size_t candidate) {
  Json json;
  for (const ScoreField& field : kScoreFields) {
    json[std::string(field.name)] = MeanIfAny(tally.Mean(candidate, field.value));
  }
  const Estimate f1 = tally.Mean(candidate, &Scores::f1);
  json["ci"] = ScoreIntervalJson(f1);
  json["scored_tracks"] = f1.count;
  json["locked_tracks"] = tally.ByTrack(candidate, &Scores::time_to_lock_s).size();
  return json;
}

Json GainJson(const Contest& contest, const Tally& tally, const Verdict& verdict, size_t candidate,
              const std::string& interval_key) {
  const auto theirs = tally.ByTrack(contest.reference, contest.objective.score);
  size_t wins = 0;
  size_t losses = 0;
  for (const auto& [track, score] : tally.ByTrack(candidate, contest.objective.score)) {
    const double lead = score - ScoreOn(theirs, track).value_or(score);
    wins += lead > kScoreResolution ? 1 : 0;
    losses += lead < -kScoreResolution ? 1 : 0;
  }
  const Estimate& gain = verdict.gains[candidate];
  const Interval interval = candidate == contest.reference ? Interval() : GainInterval(contest, gain);
  Json json;
  json["delta"] = MeanIfAny(gain);
  json[interval_key] = Json::array({interval.low, interval.high});
  json["p_value"] = gain.PValue();
  json["wins"] = wins;
  json["losses"] = losses;
  json["ties"] = gain.count - wins - losses;
  return json;
}

Json DuelJson(const Setup& setup, const Contest& contest, const Tally& tally, const Verdict& verdict) {
  const size_t b = contest.candidates.size() - 1;  // the reference itself, when there was nothing else to try
  Json json = GainJson(contest, tally, verdict, b, "ci");
  json["verdict"] = !verdict.winner ? "none" : *verdict.winner == b ? "b" : "a";
  json["objective"] = contest.objective.name;
  json["alpha"] = verdict.alpha;
  for (const auto& [key, side] : {std::pair<const char*, size_t>("a", 0), {"b", b}}) {
    Json scores = MeanScoresJson(tally, side);
    scores["settings"] = ConfigurationJson(setup.settings, contest.candidates[side]);
    json[key] = std::move(scores);
  }
  const size_t guarded = verdict.winner.value_or(b);
  json["guard_rails"] = GuardRailsJson(CheckGuardRails(tally, guarded, b - guarded, contest.objective));
  json["tracks"] = DuelTracksJson(setup, contest, tally);
  return json;
}

std::string ExtentText(const Setup& setup) {
  return fmt::format("{} on {}, {}", Count(setup.tracks.size(), "track"), Count(setup.devices.size(), "device"),
                     Count(setup.spec.repeats, "repeat"));
}

}  // namespace tactus
