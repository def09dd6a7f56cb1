#include "harness/rig/live/speaker/sound_stream.h"

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/library/track_audio.h"

namespace tactus {
namespace {

// Long enough for a sleeping USB disk to spin up.
constexpr double kDecoderLeadSeconds = 20;

}  // namespace

SoundStream::SoundStream(const Audio& audio) : duration_s_(audio.duration_s()), is_whole_(true) {
  Append(audio.samples);
}

SoundStream::SoundStream(const Track& track, int sample_rate_hz)
    : duration_s_(track.window.duration_s()),
      lead_samples_(SamplesIn(kDecoderLeadSeconds, sample_rate_hz)),
      decoder_([this, track, sample_rate_hz](const std::stop_token& stop) { Decode(track, sample_rate_hz, stop); }) {}

void SoundStream::AwaitLead(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const auto is_ready = [this] { return is_whole_ || failure_ || ahead_.size() >= lead_samples_; };
  if (!changed_.wait(lock, stop, is_ready)) throw Interrupted();
  if (failure_) std::rethrow_exception(failure_);
}

std::string SoundStream::Take(std::span<float> samples) {
  const std::scoped_lock lock(mutex_);
  const auto count = static_cast<ptrdiff_t>(std::min(samples.size(), ahead_.size()));
  std::fill(std::copy_n(ahead_.begin(), count, samples.begin()), samples.end(), 0.0F);
  ahead_.erase(ahead_.begin(), ahead_.begin() + count);
  changed_.notify_all();
  if (count == std::ssize(samples) || is_whole_) return "";
  return failure_ ? failure_text_ : "the music could not be read as fast as it played";
}

double SoundStream::MeanLevel() const {
  const std::scoped_lock lock(mutex_);
  return sample_count_ == 0 ? 0 : magnitude_sum_ / static_cast<double>(sample_count_);
}

void SoundStream::Decode(const Track& track, int sample_rate_hz, const std::stop_token& stop) {
  std::unique_lock lock(mutex_, std::defer_lock);
  try {
    const auto keep = [&](std::span<const float> block) {
      std::unique_lock appending(mutex_);
      if (!changed_.wait(appending, stop, [this] { return ahead_.size() < lead_samples_; })) throw Interrupted();
      Append(block);
      if (ahead_.size() >= lead_samples_) changed_.notify_all();
    };
    StreamWindow(track, sample_rate_hz, keep, stop);
    lock.lock();
    is_whole_ = true;
  } catch (const std::exception& error) {
    lock.lock();
    failure_ = std::current_exception();
    failure_text_ = error.what();
  }
  changed_.notify_all();
}

void SoundStream::Append(std::span<const float> block) {
  ahead_.insert(ahead_.end(), block.begin(), block.end());
  for (const float sample : block) magnitude_sum_ += std::abs(sample);
  sample_count_ += block.size();
}

}  // namespace tactus
