#include "harness/report/worst_moments.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/library/recording_parts.h"
#include "harness/score/moments.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

bool IsOfLongRecording(const Track& track) { return track.duration_s > kLongRecordingS && !track.rejected(); }

struct MomentTotals {
  Moment sum;
  int takes = 0;
  int play = 0;
};

// By track and start.
std::map<std::pair<size_t, double>, MomentTotals> TotalMoments(Database& database, const StoredExperiment& experiment) {
  std::map<std::pair<size_t, double>, MomentTotals> totals;
  for (int play = 1; play <= experiment.row.plays; ++play) {
    for (const RecordedTake& recorded : LoadPlay(database, experiment.row.id, play)) {
      const size_t position = recorded.take.trial.track;
      const Track& track = experiment.setup.tracks.at(position);
      if (!recorded.take.valid() || !IsOfLongRecording(track)) continue;
      for (const Moment& moment : ScoreMoments(track.labels, track.window, recorded.events)) {
        MomentTotals& total = totals[{position, moment.window.start_s}];
        const Moment& sum = total.sum;
        total = {
            {moment.window, sum.hits + moment.hits, sum.misses + moment.misses, sum.false_beats + moment.false_beats},
            total.takes + 1,
            play};
      }
    }
  }
  return totals;
}

}  // namespace

std::vector<WorstMoment> FindWorstMoments(Database& database, const StoredExperiment& experiment) {
  constexpr size_t kMostMoments = 10;
  constexpr double kFewestSlips = 8;  // two bars' worth
  const Setup& setup = experiment.setup;
  if (!InfoOf(setup.spec.kind).has_one_candidate || std::ranges::none_of(setup.tracks, IsOfLongRecording)) return {};
  std::vector<WorstMoment> bad;
  for (const auto& [key, total] : TotalMoments(database, experiment)) {
    const double takes = total.takes, hits = total.sum.hits / takes, misses = total.sum.misses / takes,
                 false_beats = total.sum.false_beats / takes;
    if (misses + false_beats < kFewestSlips) continue;
    bad.push_back({setup.tracks[key.first].id, total.sum.window, 2 * hits / (2 * hits + misses + false_beats), misses,
                   false_beats, total.play});
  }
  std::ranges::stable_sort(
      bad, {}, [](const WorstMoment& moment) { return std::pair(moment.f1, -moment.misses - moment.false_beats); });
  std::vector<WorstMoment> worst;
  for (const WorstMoment& moment : bad) {
    const auto is_beside = [&](const WorstMoment& other) {
      return other.track == moment.track && std::abs(other.window.start_s - moment.window.start_s) < 2.5 * kMomentS;
    };
    if (worst.size() < kMostMoments && std::ranges::none_of(worst, is_beside)) worst.push_back(moment);
  }
  return worst;
}

std::string WorstMomentsText(const std::vector<WorstMoment>& moments) {
  if (moments.empty()) return "";
  Table table({"track", "at", "F1", "missed", "false"});
  for (const WorstMoment& moment : moments) {
    table.AddRow({Printable(moment.track), MinutesAndSeconds(moment.window.start_s), fmt::format("{:.2f}", moment.f1),
                  fmt::format("{:.0f}", moment.misses), fmt::format("{:.0f}", moment.false_beats)});
  }
  return fmt::format("The worst moments, of {} s each. Listen to them, since the labels may be at fault too.\n{}\n",
                     kMomentS, table.ToString());
}

void to_json(Json& json, const WorstMoment& moment) {
  json = {{"track", moment.track}, {"start_s", moment.window.start_s}, {"end_s", moment.window.end_s},
          {"f1", moment.f1},       {"misses", moment.misses},          {"false_beats", moment.false_beats},
          {"play", moment.play}};
}

}  // namespace tactus
