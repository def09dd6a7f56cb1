#include "harness/score/scores.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "harness/labels/intervals.h"
#include "harness/labels/stretches.h"
#include "harness/score/continuity.h"
#include "harness/score/matching.h"
#include "harness/score/octaves.h"
#include "harness/score/tempo_scores.h"

namespace tactus {
namespace {

using SortedTimes = std::span<const double>;

SortedTimes Within(SortedTimes times_s, Window window) { return TimesBetween(times_s, window.start_s, window.end_s); }

// Leaves out the beats in unscored stretches. At a stretch's edge a beat may belong to a label on either side, so it
// is kept only if it can hit one that is scored.
std::vector<double> ScoredBeats(SortedTimes beats_s, SortedTimes labels_s, std::span<const Window> unscored) {
  std::vector<double> scored_s;
  std::ranges::copy_if(beats_s, std::back_inserter(scored_s), [&](double time_s) {
    return !InStretches(unscored, time_s, kBeatToleranceS) ||
           !TimesBetween(labels_s, time_s - kBeatToleranceS, time_s + kBeatToleranceS).empty();
  });
  return scored_s;
}

double CemgilAccuracy(SortedTimes labels_s, SortedTimes beats_s) {
  constexpr double kSigmaS = 0.04;
  if (beats_s.empty()) return 0;
  double sum = 0;
  for (const double label_s : labels_s) {
    sum += std::exp(-0.5 * std::pow((beats_s[NearestTime(beats_s, label_s)] - label_s) / kSigmaS, 2));
  }
  return 2 * sum / static_cast<double>(labels_s.size() + beats_s.size());
}

// A metronome at 120 BPM. It cannot know when to start, so its score is the mean over its phases.
double ChanceF1(SortedTimes labels_s, Window scored, std::span<const Window> unscored) {
  constexpr double kPeriodS = 0.5;
  constexpr int kPhases = 50;
  double sum = 0;
  std::vector<double> ticks_s;
  for (int phase = 0; phase < kPhases; ++phase) {
    // The third keeps the ticks off round times, which would fall exactly on the tolerance.
    const double first_s = scored.start_s + kPeriodS * (phase + 1.0 / 3) / kPhases;
    ticks_s.clear();
    for (int tick = 0; first_s + tick * kPeriodS <= scored.end_s; ++tick) ticks_s.push_back(first_s + tick * kPeriodS);
    sum += FMeasure(labels_s, ScoredBeats(ticks_s, labels_s, unscored));
  }
  return sum / kPhases;
}

void AddBeatScores(SortedTimes labels_s, SortedTimes beats_s, Scores& scores) {
  const std::vector<EventMatch> matches = MatchEvents(labels_s, beats_s);
  const auto hits = static_cast<double>(matches.size());
  scores.true_positives = hits;
  scores.false_positives = static_cast<double>(beats_s.size()) - hits;
  scores.false_negatives = static_cast<double>(labels_s.size()) - hits;
  scores.f1 = FMeasure(labels_s, beats_s);
  scores.precision = beats_s.empty() ? 0 : hits / static_cast<double>(beats_s.size());
  scores.recall = hits / static_cast<double>(labels_s.size());
  scores.cemgil = CemgilAccuracy(labels_s, beats_s);
  const Continuity labelled_level = ContinuityAtLabelledLevel(labels_s, beats_s);
  scores.cmlc = labelled_level.longest_run;
  scores.cmlt = labelled_level.total;
  const Continuity any_level = ContinuityAtAnyLevel(labels_s, beats_s);
  scores.amlc = any_level.longest_run;
  scores.amlt = any_level.total;
  double error_s = 0;
  for (const EventMatch& match : matches) error_s += beats_s[match.event] - labels_s[match.label];
  if (hits > 0) scores.timing_error_ms = 1000 * error_s / hits;
}

void AddTempoScores(SortedTimes labels_s, std::vector<TempoSample> reports, Window scored,
                    std::span<const Window> unscored, Scores& scores) {
  std::erase_if(reports, [&](const TempoSample& at) { return at.time_s < scored.start_s || at.time_s > scored.end_s; });
  scores.tempo_jitter_bpm = TempoJitterBpm(reports);
  std::erase_if(reports, [&](const TempoSample& at) { return InStretches(unscored, at.time_s); });
  scores.tempo_accuracy = TempoAccuracy(labels_s, reports, std::array{1.0});
  scores.tempo_accuracy_octave = TempoAccuracy(labels_s, reports, std::array{1.0, 2.0, 3.0, 1.0 / 2, 1.0 / 3});
}

// From the first label to the first of a run of hits with no miss or false beat among them. The run is longer than
// a metronome at a nearby tempo keeps up by luck.
std::optional<double> TimeToLock(SortedTimes labels_s, SortedTimes beats_s) {
  constexpr size_t kRun = 8;
  const std::vector<EventMatch> matches = MatchEvents(labels_s, beats_s);
  for (size_t i = 0; i + kRun <= matches.size(); ++i) {
    const EventMatch& first = matches[i];
    const EventMatch& last = matches[i + kRun - 1];
    if (last.label - first.label == kRun - 1 && last.event - first.event == kRun - 1) {
      return labels_s[first.label] - labels_s.front();
    }
  }
  return std::nullopt;
}

// Counted wherever the labels leave a long gap, be it an intro, an ending or the whole track. An unscored
// stretch may have a beat, so it is no gap.
std::optional<double> PhantomBeatsPerMinute(const Labels& labels, SortedTimes beats_s, Window scored) {
  constexpr double kShortestGapS = 5;
  constexpr double kTimeToNoticeS = 2;  // nobody can know at once that the beat has stopped
  constexpr double kLeastEvidenceS = 2;
  double quiet_s = 0;
  double phantoms = 0;
  std::vector<Window> busy = labels.unscored;
  for (const double time_s : labels.beats_s) busy.push_back({time_s, time_s});
  busy = MergeStretches(std::move(busy));
  for (size_t next = 0; next <= busy.size(); ++next) {
    const double from_s = next > 0 ? busy[next - 1].end_s : -kTimeToNoticeS;
    const double to_s = next < busy.size() ? busy[next].start_s : scored.end_s + kBeatToleranceS;
    const Window gap{std::max(from_s + kTimeToNoticeS, scored.start_s), std::min(to_s - kBeatToleranceS, scored.end_s)};
    if (to_s - from_s < kShortestGapS || gap.duration_s() <= 0) continue;
    quiet_s += gap.duration_s();
    phantoms += static_cast<double>(Within(beats_s, gap).size());
  }
  if (quiet_s <= (busy.empty() ? 0 : kLeastEvidenceS)) return std::nullopt;
  return 60 * phantoms / quiet_s;
}

std::optional<double> F1WhereLabelled(const std::optional<std::vector<double>>& labels_s, SortedTimes events_s,
                                      Window scored, double tolerance_s) {
  if (!labels_s || Within(*labels_s, scored).empty()) return std::nullopt;
  return FMeasure(Within(*labels_s, scored), Within(events_s, scored), tolerance_s);
}

}  // namespace

Scores ScoreEvents(const Labels& labels, Window window, const Events& events) {
  const Window scored{window.start_s + kUnscoredLeadS, window.end_s};
  Scores scores;
  std::vector<double> onsets_s = events.onsets_s;
  std::ranges::sort(onsets_s);
  scores.onset_f1 = F1WhereLabelled(labels.onsets_s, onsets_s, scored, kOnsetToleranceS);
  if (!labels.beats_labelled) return scores;

  const std::vector<double> all_beats_s = SortedBeatTimes(events);
  const SortedTimes played_s = Within(all_beats_s, window);
  const std::vector<double> labels_s = TimesOutside(Within(labels.beats_s, window), labels.unscored);
  const std::vector<double> beats_s = ScoredBeats(played_s, labels_s, labels.unscored);
  scores.phantom_beats_per_min = PhantomBeatsPerMinute(labels, played_s, scored);
  if (Within(labels_s, scored).empty()) return scores;

  AddBeatScores(Within(labels_s, scored), Within(beats_s, scored), scores);
  scores.octave_f1 = OctaveF1(Within(labels_s, scored), Within(beats_s, scored), labels.unscored);
  scores.chance_f1 = ChanceF1(Within(labels_s, scored), scored, labels.unscored);
  if (labels.downbeats_s) {
    const std::vector<double> downbeats_s = TimesOutside(*labels.downbeats_s, labels.unscored);
    const std::vector<double> found_s = ScoredBeats(SortedBeatTimes(events, true), downbeats_s, labels.unscored);
    scores.downbeat_f1 = F1WhereLabelled(downbeats_s, found_s, scored, kBeatToleranceS);
  }
  scores.time_to_lock_s = TimeToLock(labels_s, beats_s);
  if (labels_s.size() > 1) {
    AddTempoScores(labels_s, events.tempo.empty() ? TempoFromBeats(played_s) : events.tempo, scored, labels.unscored,
                   scores);
  }
  return scores;
}

}  // namespace tactus
