// How often a check on a live rig fails, on the scores of real music heard again and again. Each side of a check is
// another simulated device, which differs more than one board does from night to night.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <iterator>
#include <sstream>

#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/experiment/check/check.h"
#include "harness/experiment/check/pass_rule.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

constexpr size_t kRepeatedPlays = 6;
using RepeatedTrack = std::array<Scores, kRepeatedPlays>;

std::vector<RepeatedTrack> ReadRepeatedScores(const std::string& tracker) {
  std::vector<RepeatedTrack> tracks;
  std::istringstream file(ReadText(SourceDir() / "tests/harness/experiment/repeated_scores.txt"));
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string> words = Split(line, ' ');
    if (words.front() != tracker) continue;
    for (size_t word = 1; Scores & scores : tracks.emplace_back()) {
      for (auto* score : {&scores.f1, &scores.tempo_jitter_bpm, &scores.phantom_beats_per_min})
        *score = ParseNumber(words.at(word++));
    }
  }
  return tracks;
}

// ./run bench check asks for more.
int ChecksToSimulate() {
  return std::getenv("TACTUS_CHECKS") != nullptr ? std::atoi(std::getenv("TACTUS_CHECKS")) : 300;
}

// `spoil` is what the change does to a track's F1. One track in each check has no music.
double FailureRate(const std::string& tracker, size_t count, const std::function<double(double, Random&)>& spoil) {
  std::vector<RepeatedTrack> music = ReadRepeatedScores(tracker);
  std::vector<RepeatedTrack> quiet;
  std::ranges::copy_if(music, std::back_inserter(quiet), [](const RepeatedTrack& track) { return !track[0].f1; });
  std::erase_if(music, [](const RepeatedTrack& track) { return !track[0].f1; });
  const std::array<Candidate, 2> sides = {Configuration{{"side", "a"}}, Configuration{{"side", "b"}}};
  Random random(count);
  int failures = 0;
  for (int check = 0; check < ChecksToSimulate(); ++check) {
    random.Shuffle(music);
    const size_t before = random.Below(kRepeatedPlays);
    const std::array plays = {before, (before + 1 + random.Below(kRepeatedPlays - 1)) % kRepeatedPlays};
    std::vector<Take> takes;
    for (size_t track = 0; track <= count; ++track) {
      const RepeatedTrack& heard = track < count ? music[track] : quiet[random.Below(quiet.size())];
      for (size_t side = 0; side < 2; ++side)
        takes.push_back({{"check", sides[side], track, 0, 0}, 1, "d", false, {}, heard[plays[side]], {}});
      if (std::optional<double>& f1 = takes.back().scores.f1) f1 = spoil(*f1, random);
    }
    failures += JudgeHarm(Tally("check", sides, takes), Objective(), kUsualMaxLoss, false).fails() ? 1 : 0;
  }
  return static_cast<double>(failures) / ChecksToSimulate();
}

TEST(LiveCheck, RaisesAFalseAlarmLessThanOnceInAHundred) {
  double sum = 0;
  for (const char* tracker : {"neural", "bayes"}) {
    for (const size_t tracks : {1, 2, 5, 10, 25, 50}) {
      const double rate = FailureRate(tracker, tracks, [](double f1, Random&) { return f1; });
      std::cout << fmt::format("False alarms, {} on {} tracks: {:.2f} %\n", tracker, tracks, 100 * rate);
      EXPECT_LT(rate, ChecksToSimulate() < 2000 ? 0.02 : 0.01);  // a short run is itself uncertain
      sum += rate;
    }
  }
  EXPECT_LT(sum / 12, 0.01);
}

TEST(LiveCheck, FindsLossesThatMatter) {
  constexpr double kMeanF1 = 0.8;
  for (const size_t tracks : {10, 25, 50}) {
    for (const double loss : {0.05, 0.1, 0.2}) {
      const double spread =
          FailureRate("neural", tracks, [&](double f1, Random&) { return f1 * (1 - loss / kMeanF1); });
      const double lumped = FailureRate(
          "neural", tracks, [&](double f1, Random& random) { return random.Uniform() < loss / kMeanF1 ? 0 : f1; });
      std::cout << fmt::format(
          "A loss of {} on {} tracks is found {:.0f} % of the time, or {:.0f} % if it is all on a few\n", loss, tracks,
          100 * spread, 100 * lumped);
      if (tracks >= 25 && loss >= 0.1) {
        EXPECT_GT(spread, 0.8);
      }
    }
  }
  EXPECT_GT(FailureRate("neural", 2, [](double, Random&) { return 0.0; }), 0.9);
}

}  // namespace
}  // namespace tactus::testing
