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

void ProgressMeter::ShowWork(std::string_view doing, double share, double estimated_s) {
  constexpr double kShareOfEstimate = 0.01;
  const auto now = std::chrono::steady_clock::now();
  const bool is_new_part = doing != progress_.doing;
  if (!is_new_part && share < progress_.share_done + 0.001) return;
  // Resumed work jumps ahead, so each part is timed from its own start.
  if (is_new_part) timed_from_ = now, first_share_ = share;
  const std::chrono::duration<double> elapsed = now - timed_from_;
  const double pace = (elapsed.count() + kShareOfEstimate * estimated_s) / (share - first_share_ + kShareOfEstimate);
  progress_.doing = doing;
  progress_.share_done = share;
  progress_.seconds_left = pace * (1 - share) + expected_.plays_left * expected_.play_s;
  progress_.can_step_aside = true;
  if (listener_) listener_(progress_);
}

void ProgressMeter::EndWork() {
  progress_.doing.clear();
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
