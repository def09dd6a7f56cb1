// The second-order filters are those of Bristow-Johnson's "Audio EQ cookbook".

#include "harness/learn/scenes/effects.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

#include "firmware/base/math.h"
#include "harness/learn/network/wide.h"
#include "harness/learn/scenes/fourier.h"

namespace tactus::learn {
namespace {

struct Section {
  float b0, b1, b2, a1, a2;
  float state1 = 0, state2 = 0;

  float Filter(float input) {
    const float output = b0 * input + state1;
    state1 = (b1 * input + state2) - a1 * output;
    state2 = b2 * input - a2 * output;
    return output;
  }
};

double AngleOf(double frequency_hz) { return 2 * std::numbers::pi * frequency_hz / kRateHz; }

Section SectionOf(const std::array<double, 3>& b, const std::array<double, 3>& a) {
  const auto scaled = [&](double coefficient) { return static_cast<float>(coefficient / a[0]); };
  return {scaled(b[0]), scaled(b[1]), scaled(b[2]), scaled(a[1]), scaled(a[2])};
}

Section Bell(double centre_hz, double gain_db) {
  const double cosine = std::cos(AngleOf(centre_hz)), alpha = std::sin(AngleOf(centre_hz));
  const double root_gain = std::pow(10, gain_db / 40);
  return SectionOf({1 + alpha * root_gain, -2 * cosine, 1 - alpha * root_gain},
                   {1 + alpha / root_gain, -2 * cosine, 1 - alpha / root_gain});
}

// The sound from `first` on, into every second float from `to` on. There is silence beyond its ends.
void LoadBlock(std::span<const float> sound, ptrdiff_t first, size_t size, float* to) {
  const ptrdiff_t end = std::min(static_cast<ptrdiff_t>(size), std::ssize(sound) - first);
  for (ptrdiff_t i = std::max<ptrdiff_t>(-first, 0); i < end; ++i) to[2 * i] = sound[first + i];
}

}  // namespace

Sound LowPassed(Sound sound, double corner_hz) {
  const auto kept = static_cast<float>(std::exp(-AngleOf(corner_hz)));
  float level = 0;
  for (float& sample : sound) sample = level = kept * level + (1 - kept) * sample;
  return sound;
}

Sound HighPassed(Sound sound, double corner_hz) {
  const double cosine = std::cos(AngleOf(corner_hz)), alpha = std::sin(AngleOf(corner_hz)) / std::numbers::sqrt2;
  Section filter = SectionOf({(1 + cosine) / 2, -1 - cosine, (1 + cosine) / 2}, {1 + alpha, -2 * cosine, 1 - alpha});
  for (float& sample : sound) sample = filter.Filter(sample);
  return sound;
}

Sound Equalised(Dice& dice, Sound sound, double depth_db) {
  const auto bell = [&](double low_hz, double high_hz) {
    const double centre_hz = dice.LogUniform(low_hz, high_hz);
    return Bell(centre_hz, 1.3 * depth_db * dice.Normal());
  };
  Section bass = bell(50, 250), middle = bell(250, 1500), treble = bell(1500, 6000);
  for (float& sample : sound) sample = treble.Filter(middle.Filter(bass.Filter(sample)));
  return sound;
}

Sound Overloaded(Dice& dice, Sound sound) {
  const double corner_hz = dice.Uniform(120, 240);
  const Sound bass = LowPassed(LowPassed(sound, corner_hz), corner_hz);
  MixIn(sound, bass, dice.Gain(3, 18));
  const float gain = dice.Gain(-6, 12) / Rms(sound);
  for (float& sample : sound) sample = fw::Clamp(gain * sample, -1, 1);
  return AtUnitRms(std::move(sound));
}

// Overlap-save, with two blocks at once as the real and imaginary parts of one transform.
Sound Convolved(std::span<const float> sound, std::span<const float> response) {
  const size_t size = std::clamp<size_t>(std::bit_ceil(3 * response.size()), 1 << 12, 1 << 16);
  const size_t overlap = response.size() - 1, hop = size - overlap;
  Fourier& fourier = Fourier::Of(size);
  auto* input = reinterpret_cast<float*>(fourier.input().data());
  std::fill_n(input, 2 * size, 0.0F);
  LoadBlock(response, 0, size, input);
  const auto* output = reinterpret_cast<const float*>(fourier.Transform().data());
  const Sound gains = Scaled({output, output + 2 * size}, 1 / static_cast<float>(size));

  Sound result(sound.size());
  for (size_t first = 0; first < sound.size(); first += 2 * hop) {
    RunWide([&] {
      std::fill_n(input, 2 * size, 0.0F);
      for (size_t part = 0; part < 2; ++part)
        LoadBlock(sound, static_cast<ptrdiff_t>(first + part * hop - overlap), size, input + part);
      fourier.Transform();
      for (size_t i = 0; i < 2 * size; i += 2) {
        const float real = output[i] * gains[i] - output[i + 1] * gains[i + 1];
        input[i + 1] = -(output[i] * gains[i + 1] + output[i + 1] * gains[i]);
        input[i] = real;
      }
      fourier.Transform();
      for (size_t i = 0; i < hop && first + i < result.size(); ++i) result[first + i] = output[2 * (overlap + i)];
      for (size_t i = 0; i < hop && first + hop + i < result.size(); ++i)
        result[first + hop + i] = -output[2 * (overlap + i) + 1];
    });
  }
  return result;
}

Sound RandomResponse(Dice& dice) {
  const double reverb_s = dice.LogUniform(0.2, 1.8);
  Sound tail = WhiteNoiseOf(dice, SamplesOf(std::min(reverb_s, 1.3)));
  const Sound dull = LowPassed(tail, 1500);
  const double dull_kept = std::pow(1e-3, 1 / (reverb_s * kRateHz));
  const double bright_kept = std::pow(dull_kept, dice.Uniform(1, 2.5));
  double dull_level = 2, bright_level = 1;
  for (size_t i = 0; i < tail.size(); ++i)
    tail[i] = static_cast<float>((bright_level *= bright_kept) * tail[i] + (dull_level *= dull_kept) * dull[i]);
  std::fill_n(tail.begin(), SamplesOf(dice.Uniform(0.002, 0.03)), 0.0F);
  const float gain = dice.Gain(-10, 6) / (Rms(tail) * std::sqrt(static_cast<float>(tail.size())));
  tail = Scaled(std::move(tail), gain);
  tail[0] = 1;
  return Equalised(dice, std::move(tail), 3);
}

}  // namespace tactus::learn
