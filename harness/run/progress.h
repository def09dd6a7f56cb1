#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include "harness/labels/track.h"
#include "harness/store/experiments.h"

namespace tactus {

struct Progress {
  ExperimentId id = 0;
  int plays_done = 0;
  int plays_planned = 0;  // at most
  double seconds_left = 0;
  std::string track_id;         // of the latest play; empty before the first
  bool can_step_aside = false;  // it needs no rig, so it may be stopped for live plays and resumed
  // While it does work that comes before its plays: what that is, and how much of it is done.
  std::string doing = {};
  double share_done = 0;
};

// Counts plays, and tells the time left from the pace at which music has gone by so far.
class ProgressMeter {
 public:
  struct Expectation {
    int plays_left = 0;  // without screening plays
    double music_s = 0;  // of a play, on average
    double play_s = 0;
  };

  // Announces `start` at once. `listener` may be empty.
  ProgressMeter(Progress start, const Expectation& expected, std::function<void(const Progress&)> listener);

  void AddPlays(const Track& track, int plays);
  // These come first, and say nothing about the rig's pace.
  void AddScreeningPlay(const Track& track);
  // Work before the plays, such as learning, which needs no rig and would take about `estimated_s` in all.
  void ShowWork(std::string_view doing, double share, double estimated_s);
  void EndWork();

 private:
  void Announce();

  Progress progress_;
  Expectation expected_;
  std::function<void(const Progress&)> listener_;
  double first_share_ = 0;  // of the work, when its pace began to be timed
  double music_timed_s_ = 0;
  std::chrono::steady_clock::time_point timed_from_ = std::chrono::steady_clock::now();
};

}  // namespace tactus
