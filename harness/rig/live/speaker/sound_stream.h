#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <span>
#include <stop_token>
#include <string>
#include <thread>

#include "harness/audio/audio.h"
#include "harness/labels/track.h"

namespace tactus {

// The sound of one play, on its way to the speaker. A thread of its own decodes a track some seconds ahead of the
// speaker, so a track of any length takes the same memory. It can be played once.
class SoundStream {
 public:
  // Sound that is already whole, such as clicks.
  explicit SoundStream(const Audio& audio);
  // The track's window. The track is copied.
  SoundStream(const Track& track, int sample_rate_hz);

  double duration_s() const { return duration_s_; }

  // Waits until the decoder is as far ahead as it gets. Throws what it threw, or Interrupted.
  void AwaitLead(const std::stop_token& stop);

  // The next samples, and silence after the last. It never waits: it returns why they are not there, or nothing.
  std::string Take(std::span<float> samples);

  // The mean magnitude of the samples so far.
  double MeanLevel() const;

 private:
  void Decode(const Track& track, int sample_rate_hz, const std::stop_token& stop);
  void Append(std::span<const float> block);

  const double duration_s_;
  const size_t lead_samples_ = 0;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<float> ahead_;
  bool is_whole_ = false;
  std::exception_ptr failure_;
  std::string failure_text_;
  double magnitude_sum_ = 0;
  size_t sample_count_ = 0;
  std::jthread decoder_;
};

}  // namespace tactus
