#include "harness/run/progress.h"

#include <algorithm>
#include <utility>

namespace tactus {

ProgressMeter::ProgressMeter(Progress start, const Expectation& expected, std::function<void(const Progress&)> listener)
    : progress_(std::move(start)), expected_(expected), listener_(std::move(listener)) {
  Announce();
}

void ProgressMeter::AddPlays(const Track& track, int plays) {
  progress_.plays_done += plays;
  progress_.track_id = track.id;
  music_timed_s_ += plays * track.window.duration_s();
  Announce();
}

void ProgressMeter::AddScreeningPlay(const Track& track) {
  ++progress_.plays_done;
  progress_.track_id = track.id;
  timed_from_ = std::chrono::steady_clock::now();
  Announce();
}

void ProgressMeter::Announce() {
  // The estimate counts as two plays, so that the pace is steady from the start.
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - timed_from_;
  const double pace = (elapsed.count() + 2 * expected_.play_s) / (music_timed_s_ + 2 * expected_.music_s);
  progress_.seconds_left = pace * std::max(expected_.plays_left * expected_.music_s - music_timed_s_, 0.0);
  progress_.plays_planned = std::max(progress_.plays_planned, progress_.plays_done);
  if (listener_) listener_(progress_);
}

}  // namespace tactus
