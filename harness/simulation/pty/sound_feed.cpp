#include "harness/simulation/pty/sound_feed.h"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/base/time.h"
#include "harness/audio/resampler.h"
#include "harness/base/host_clock.h"
#include "harness/base/log.h"

namespace tactus {
namespace {

constexpr PcmRequest kCaptureRequest{
    .capture = true, .sample_rate_hz = fw::kSampleRateHz, .buffer_s = 2, .period_s = 0.01};

double CapturedSeconds(size_t samples) { return static_cast<double>(samples) / fw::kSampleRateHz; }

}  // namespace

SoundFeed::SoundFeed(std::string device)
    : device_(std::move(device)),
      pcm_(std::make_unique<AlsaPcm>(device_, kCaptureRequest)),
      thread_([this](const std::stop_token& stop) { Run(stop); }) {}

std::optional<double> SoundFeed::Take(std::vector<float>& samples) {
  const std::scoped_lock lock(mutex_);
  samples.insert(samples.end(), fresh_.begin(), fresh_.end());
  fresh_.clear();
  return start_s_;
}

void SoundFeed::Run(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    try {
      if (!pcm_) pcm_ = std::make_unique<AlsaPcm>(device_, kCaptureRequest);
      Record(stop);
    } catch (const SoundError& error) {
      if (pcm_) LogWarning(fmt::format("{}; the devices hear silence until it is back", error.what()));
      pcm_.reset();
      for (int step = 0; step < 50 && SleepSeconds(kCaptureRequest.period_s, stop); ++step) Append({}, true);
    }
  }
}

void SoundFeed::Record(const std::stop_token& stop) {
  Resampler resampler(pcm_->sample_rate_hz(), fw::kSampleRateHz);
  std::vector<float> period(pcm_->period_frames());
  std::vector<float> resampled;
  const double began_s = HostSeconds();
  double recorded_s = 0;
  for (bool after_gap = true; !stop.stop_requested();) {
    const bool unbroken = pcm_->Read(period);
    resampled.clear();
    if (unbroken) resampler.Push(period, resampled);
    // ALSA's null device has silence ready at once, so it is held to real time.
    recorded_s += CapturedSeconds(resampled.size());
    const double ahead_s = recorded_s - (HostSeconds() - began_s) * 1.001 - 0.25;
    if (ahead_s > 0) SleepSeconds(ahead_s, stop);
    Append(resampled, after_gap);
    after_gap = !unbroken;
  }
}

void SoundFeed::Append(std::span<const float> samples, bool after_gap) {
  constexpr double kSlowestCardPpm = 300;
  const double now_s = HostSeconds();
  const std::scoped_lock lock(mutex_);
  if (after_gap && start_s_) {
    const double missing_s = now_s - *start_s_ - CapturedSeconds(total_samples_ + samples.size());
    const auto missing = static_cast<size_t>(std::max(0.0, missing_s * fw::kSampleRateHz));
    fresh_.resize(fresh_.size() + missing);
    total_samples_ += missing;
  }
  fresh_.insert(fresh_.end(), samples.begin(), samples.end());
  total_samples_ += samples.size();
  // Sound can only arrive late, so the earliest arrival tells the time. The leak follows a slow card.
  const double start_s = now_s - CapturedSeconds(total_samples_);
  start_s_ = std::min(start_s, start_s_.value_or(start_s) + CapturedSeconds(samples.size()) * kSlowestCardPpm * 1e-6);
}

}  // namespace tactus
