#include "harness/device/blinky/v22_collector.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/base/averages.h"

namespace tactus {

double V22Collector::TimingUncertaintySeconds() const {
  if (lines_have_times_) return line_period_s_ / 2;
  const double unevenness_s = paces_checked_ > 0 ? std::sqrt(squared_pace_errors_ / paces_checked_) : 0;
  return line_period_s_ + unevenness_s;
}

// Nothing shows how long the newest block had waited for its pass, so that is taken to be half a block. The loop never
// idles, so a pass that was not measured is taken to work for all of its length.
LevelLag V22Collector::LagOfLevels() const {
  constexpr double kHalfBlockSeconds = 0.008;
  std::vector<double> works_s;
  works_s.reserve(pass_starts_s_.size());
  for (const auto& [level, start_s] : pass_starts_s_) works_s.push_back(levels_[level].end_s - start_s);
  if (works_s.empty()) return {kHalfBlockSeconds + line_period_s_, kHalfBlockSeconds + line_period_s_};
  return {kHalfBlockSeconds + std::max(MedianOf(std::move(works_s)), 0.0), kHalfBlockSeconds};
}

void V22Collector::AddRecord(const Telemetry& record) {
  if (const auto* status = std::get_if<StatusRecord>(&record)) AddStatus(DeviceSeconds(status->time_ms));
  if (const auto* audio = std::get_if<AudioRecord>(&record)) AddAudio(*audio);
  if (const auto* info = std::get_if<InfoRecord>(&record)) AddInfo(*info);
  if (const auto* transient = std::get_if<TransientRecord>(&record)) transient_s_ = DeviceSeconds(transient->time_ms);
}

// The count runs from boot, and booting itself overruns.
void V22Collector::AddInfo(const InfoRecord& info) {
  if (!info.overruns) return;
  if (last_overruns_ && *info.overruns > *last_overruns_) overruns_ += *info.overruns - *last_overruns_;
  last_overruns_ = info.overruns;
}

void V22Collector::AddStatus(double time_s) {
  if (status_s_ && time_s > *status_s_) {
    const double elapsed_s = time_s - *status_s_;
    CheckPace(elapsed_s);
    if (lines_since_status_ > 0) {
      const double period_s = elapsed_s / static_cast<double>(lines_since_status_);
      if (!lines_have_times_) StretchSinceStatus(period_s / line_period_s_);
      line_period_s_ = period_s;
    }
  }
  if (!lines_have_times_) HeardUntil(time_s);
  status_s_ = time_s;
  lines_since_status_ = 0;
}

void V22Collector::AddAudio(const AudioRecord& audio) {
  constexpr double kStatePeriodSeconds = 0.25;
  latest_ = audio.hearing;
  if (!audio.microphone_alive) NoteFault({FaultKind::kMicrophone, "the microphone delivers no samples"});
  const std::optional<double> transient_s = std::exchange(transient_s_, std::nullopt);
  if (!audio.time_ms && !status_s_) return;
  const double time_s = audio.time_ms ? DeviceSeconds(*audio.time_ms)
                                      : *status_s_ + static_cast<double>(lines_since_status_) * line_period_s_;
  ++lines_since_status_;
  if (audio.time_ms) {
    // The first such line may have been stamped just before the STATUS that precedes it.
    HeardUntil(lines_have_times_ ? time_s : std::max(time_s, status_s_.value_or(time_s)));
    lines_have_times_ = true;
  }
  if (audio.beat) events_.beats.push_back({time_s, 0});
  if (options_.onsets_from_transients ? transient_s.has_value() : audio.transient) events_.onsets_s.push_back(time_s);
  if (options_.keep_levels && transient_s) pass_starts_s_[levels_.size()] = *transient_s;
  if (options_.keep_levels) levels_.push_back({time_s - line_period_s_, time_s, audio.hearing.raw_level});
  raw_level_since_state_ += audio.hearing.raw_level;
  ++lines_since_state_;
  if (time_s < next_state_s_) return;
  // Quiet music reads 0.00 except at its drums, which four lines a second could all miss.
  Hearing hearing = audio.hearing;
  hearing.raw_level =
      std::exchange(raw_level_since_state_, 0) / static_cast<double>(std::exchange(lines_since_state_, 0));
  AddState(time_s, hearing);
  next_state_s_ = (std::floor(time_s / kStatePeriodSeconds) + 1) * kStatePeriodSeconds;
}

void V22Collector::StretchSinceStatus(double factor) {
  const auto stretch = [&](double& time_s) {
    if (time_s <= *status_s_) return false;
    time_s = *status_s_ + (time_s - *status_s_) * factor;
    return true;
  };
  const auto stretch_latest = [](auto& items, const auto& stretch_item) {
    for (auto item = items.rbegin(); item != items.rend() && stretch_item(*item);) ++item;
  };
  stretch_latest(events_.beats, [&](BeatEvent& beat) { return stretch(beat.time_s); });
  stretch_latest(events_.onsets_s, stretch);
  stretch_latest(events_.tempo, [&](TempoSample& sample) { return stretch(sample.time_s); });
  stretch_latest(levels_, [&](LevelSample& sample) {
    stretch(sample.start_s);
    return stretch(sample.end_s);
  });
}

void V22Collector::CheckPace(double elapsed_s) {
  // The loop has no frame limiter, so its pace varies with what the lights are drawing.
  constexpr double kLeastShareOfUsualLines = 0.75;
  constexpr size_t kPeriodsRemembered = 9;
  const auto lines = static_cast<double>(lines_since_status_);
  if (!recent_periods_s_.empty()) {
    const double usual_period_s = MedianOf({recent_periods_s_.begin(), recent_periods_s_.end()});
    const double usual_lines = elapsed_s / usual_period_s;
    if (lines < kLeastShareOfUsualLines * usual_lines) lost_lines_ += std::lround(usual_lines - lines);
    squared_pace_errors_ += std::pow((usual_lines - lines) * usual_period_s / 2, 2);
    ++paces_checked_;
  }
  if (lines > 0) recent_periods_s_.push_back(elapsed_s / lines);
  if (recent_periods_s_.size() > kPeriodsRemembered) recent_periods_s_.pop_front();
}

}  // namespace tactus
