#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/audio/gain_control.h"
#include "firmware/base/fft.h"
#include "firmware/base/time.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Takes the hardware gain out of the samples again, so that nothing downstream sees a gain step, and measures them.
// Samples and levels are those of unity gain times `preamp`, with full scale at 1, unless named raw.
class Microphone {
 public:
  static constexpr size_t kKeptFrames = 4;

  // `frame` was recorded at gain_control().gain().
  void Process(const Settings& settings, std::span<const int16_t, kFrameSamples> frame);

  // Age 0 is the newest.
  std::span<const float, kFrameSamples> Frame(size_t age) const { return frames_[(newest_ + age) % kKeptFrames]; }

  // Loads the latest Size samples, up to 1024.
  template <size_t Size>
  void LoadLatest(RealFft<Size>& fft, const std::array<float, Size>& window) const {
    static_assert(Size % kFrameSamples == 0 && Size <= kKeptFrames * kFrameSamples);
    for (size_t age = 0; age < Size / kFrameSamples; ++age)
      fft.Load(Size - (age + 1) * kFrameSamples, Frame(age), window);
  }

  GainControl& gain_control() { return gain_control_; }
  const GainControl& gain_control() const { return gain_control_; }

  // Mean absolute sample as recorded.
  float raw_level() const { return raw_level_; }
  float rms() const { return rms_; }
  // The size of one step of the converter: nothing near it is sound.
  float sample_step() const { return sample_step_; }
  // Loudness from 0 to 1 between the recent floor and peak, which are given on the scale of raw_level().
  float level() const { return level_; }
  float raw_floor() const { return floor_ * to_raw_; }
  float raw_peak() const { return peak_ * to_raw_; }

 private:
  void Normalise(const Settings& settings, float mean_absolute);

  alignas(16) std::array<std::array<float, kFrameSamples>, kKeptFrames> frames_{};
  size_t newest_ = 0;
  GainControl gain_control_;
  float raw_level_ = 0;
  float rms_ = 0;
  float sample_step_ = 0;
  float to_raw_ = 1;
  float level_ = 0;
  float floor_ = 0;
  float peak_ = 0;
};

}  // namespace tactus::fw
