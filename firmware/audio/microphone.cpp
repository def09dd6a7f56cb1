#include "firmware/audio/microphone.h"

#include <algorithm>

#include "firmware/base/smoothing.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw {
namespace {

constexpr float kFullScaleSample = 32768;
// About -60 dBFS: a quiet room must not be stretched to the whole range.
constexpr float kLeastLevelRange = 0.001F;

}  // namespace

TACTUS_VECTORISED
void Microphone::Process(const Settings& settings, std::span<const int16_t, kFrameSamples> frame) {
  to_raw_ = MicGainFactor(gain_control_.gain()) / settings.Number("preamp");
  sample_step_ = 1 / (kFullScaleSample * to_raw_);
  newest_ = (newest_ + kKeptFrames - 1) % kKeptFrames;

  std::array<float, kFrameSamples>& samples = frames_[newest_];
  const float step = sample_step_;
  int32_t absolute_sum = 0;
  int32_t largest = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < kFrameSamples; ++i) {
    const int32_t size = frame[i] < 0 ? -frame[i] : frame[i];
    absolute_sum += size;
    largest = std::max(largest, size);
    samples[i] = static_cast<float>(frame[i]) * step;
  }
  rms_ = Sqrt(SumOf(kFrameSamples, [&](size_t i) { return Square(samples[i]); }) / kFrameSamples);
  raw_level_ = static_cast<float>(absolute_sum) / (kFullScaleSample * kFrameSamples);

  Normalise(settings, raw_level_ / to_raw_);
  gain_control_.Update(settings, raw_level_, static_cast<float>(largest) / kFullScaleSample);
}

void Microphone::Normalise(const Settings& settings, float mean_absolute) {
  const float attack_s = settings.Number("peaktau");
  const float release_s = settings.Number("releasetau");
  Follow(peak_, mean_absolute, mean_absolute > peak_ ? attack_s : release_s);
  peak_ = Max(peak_, mean_absolute / 1.3F);
  Follow(floor_, mean_absolute, mean_absolute < floor_ ? attack_s : 4 * release_s);
  // A steady loud sound is not a floor.
  floor_ = Min(floor_, Max(peak_ / 4, kLeastLevelRange / 2));
  level_ = Clamp01((mean_absolute - floor_) / Max(peak_ - floor_, kLeastLevelRange));
}

}  // namespace tactus::fw
