#include "harness/score/scores.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "harness/score/matching.h"

namespace tactus::testing {
namespace {

std::vector<double> PulseTimes(double bpm, double from_s, double to_s) {
  std::vector<double> times_s;
  for (int i = 0; from_s + i * 60 / bpm < to_s; ++i) times_s.push_back(from_s + i * 60 / bpm);
  return times_s;
}

Labels PulseLabels(double bpm, double from_s, double to_s) { return {PulseTimes(bpm, from_s, to_s), {}, {}}; }

Events PulseEvents(double bpm, double from_s, double to_s) {
  Events events;
  for (const double time_s : PulseTimes(bpm, from_s, to_s)) {
    events.beats.push_back({time_s, static_cast<int>(events.beats.size() % 4) + 1});
  }
  return events;
}

TEST(Scores, OnlyTheWindowAfterItsFirstFiveSecondsCounts) {
  Events events = PulseEvents(120, 25.27, 100);
  events.beats.insert(events.beats.begin(), {22.0, 0});
  const Scores scores = ScoreEvents(PulseLabels(120, 0.25, 60), {20, 40}, events);
  EXPECT_EQ(scores.f1, 1);
  EXPECT_EQ(scores.true_positives, 30);
  EXPECT_EQ(scores.false_positives, 0);
  EXPECT_NEAR(*scores.timing_error_ms, 20, 1e-6);
  EXPECT_EQ(scores.time_to_lock_s, 5);
  EXPECT_FALSE(scores.phantom_beats_per_min);
  EXPECT_FALSE(ScoreEvents(PulseLabels(120, 0.25, 60), {20, 24}, events).f1);
}

TEST(Scores, LatenessAndTheOffBeatAreNotForgiven) {
  for (const double late_s : {0.08, 0.25}) {
    const Scores scores = ScoreEvents(PulseLabels(120, 0, 30), {0, 30}, PulseEvents(120, late_s, 30));
    EXPECT_EQ(scores.f1, 0);
    EXPECT_FALSE(scores.time_to_lock_s);
  }
}

TEST(Scores, ChanceDoesNotDependOnALuckyPhase) {
  for (const double first_s : {0.0, 0.1, 0.25}) {
    EXPECT_NEAR(*ScoreEvents(PulseLabels(120, first_s, 60), {0, 60}, {}).chance_f1, 0.14 / 0.5, 0.005);
  }
}

TEST(Scores, AMetronomeAtANearbyTempoNeverLocks) {
  EXPECT_FALSE(ScoreEvents(PulseLabels(128, 0, 60), {0, 60}, PulseEvents(120, 0, 60)).time_to_lock_s);
  EXPECT_FALSE(ScoreEvents(PulseLabels(60, 0, 60), {0, 60}, PulseEvents(120, 0, 60)).time_to_lock_s);
}

TEST(Scores, MusicWithoutABeatIsJudgedByPhantoms) {
  const Scores scores = ScoreEvents({}, {0, 35}, PulseEvents(90, 0.1, 35));
  EXPECT_FALSE(scores.f1 || scores.chance_f1 || scores.tempo_accuracy);
  EXPECT_NEAR(*scores.phantom_beats_per_min, 90, 1e-9);
  EXPECT_EQ(ScoreEvents({}, {0, 35}, {}).phantom_beats_per_min, 0);
}

TEST(Scores, PhantomsAreCountedInLongGaps) {
  const Labels labels = PulseLabels(120, 30, 40);
  EXPECT_NEAR(*ScoreEvents(labels, {0, 60}, PulseEvents(120, 0, 60)).phantom_beats_per_min, 120, 2);
  EXPECT_EQ(ScoreEvents(labels, {0, 60}, PulseEvents(120, 30, 41)).phantom_beats_per_min, 0);
}

TEST(Scores, BeatsAreNotJudgedWhereOnlyOnsetsAreLabelled) {
  Events events = PulseEvents(120, 0, 30);
  events.onsets_s = {6.04, 7.06};
  const Scores scores = ScoreEvents({{}, {}, std::vector<double>{6, 7}, false}, {0, 30}, events);
  EXPECT_EQ(scores.onset_f1, 0.5);
  EXPECT_FALSE(scores.f1 || scores.phantom_beats_per_min);
}

TEST(Scores, DownbeatsNeedTheRightBeatOfTheBar) {
  Labels labels = PulseLabels(120, 0, 30);
  labels.downbeats_s = PulseTimes(30, 0, 30);
  EXPECT_EQ(ScoreEvents(labels, {0, 30}, PulseEvents(120, 0, 30)).downbeat_f1, 1);
  EXPECT_EQ(ScoreEvents(labels, {0, 30}, PulseEvents(120, 1, 30)).downbeat_f1, 0);
}

TEST(Scores, TempoIsHeldToTheLabelsOfTheMoment) {
  Labels labels = PulseLabels(100, 0, 18);
  std::ranges::copy(PulseTimes(140, 18, 35), std::back_inserter(labels.beats_s));
  const auto reporting = [&](auto bpm_at) {
    Events events;
    for (const double time_s : PulseTimes(240, 0, 35)) events.tempo.push_back({time_s, bpm_at(time_s), 1, 1});
    return ScoreEvents(labels, {0, 35}, events);
  };
  EXPECT_GT(reporting([](double time_s) { return time_s < 18 ? 103.0 : 140.0; }).tempo_accuracy, 0.97);
  const Scores halved = reporting([](double) { return 70.0; });
  EXPECT_EQ(halved.tempo_accuracy, 0);
  EXPECT_NEAR(*halved.tempo_accuracy_octave, 17.0 / 30, 0.02);
  EXPECT_EQ(halved.tempo_jitter_bpm, 0);
  EXPECT_EQ(reporting([](double time_s) { return 100.0 + static_cast<int>(time_s) % 2 * 3; }).tempo_jitter_bpm, 3);
  EXPECT_EQ(ScoreEvents(PulseLabels(100, 0, 30), {0, 30}, PulseEvents(100, 0.3, 30)).tempo_accuracy, 1);
}

TEST(Matching, PrefersTheNearerOfTwoEventsWhenThatCostsNoHit) {
  EXPECT_EQ(MatchEvents(std::array{1.0}, std::array{0.94, 1.01})[0].event, 1);
  EXPECT_EQ(MatchEvents(std::array{1.0, 1.07}, std::array{0.94, 1.01}).size(), 2);
}

RC_GTEST_PROP(MatchingProperties, PairsAreOneToOneWithinToleranceAndSymmetric, ()) {
  const auto times = [] {
    std::vector<double> times_s;
    for (const int tick : *rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 200)))
      times_s.push_back(tick / 64.0);
    std::ranges::sort(times_s);
    return times_s;
  };
  const std::vector<double> labels_s = times(), events_s = times();
  const std::vector<EventMatch> matches = MatchEvents(labels_s, events_s);
  RC_ASSERT(matches.size() == MatchEvents(events_s, labels_s).size());
  for (size_t i = 0; i < matches.size(); ++i) {
    RC_ASSERT(std::abs(labels_s[matches[i].label] - events_s[matches[i].event]) <= kBeatToleranceS);
    if (i > 0) RC_ASSERT(matches[i].label > matches[i - 1].label && matches[i].event > matches[i - 1].event);
  }
}

}  // namespace
}  // namespace tactus::testing
