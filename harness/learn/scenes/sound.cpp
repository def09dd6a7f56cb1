#include "harness/learn/scenes/sound.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "firmware/base/math.h"
#include "harness/learn/network/wide.h"
#include "harness/learn/scenes/effects.h"
#include "harness/simulation/room/white_noise.h"

namespace tactus::learn {
namespace {

constexpr float kFaintestLevel = 1e-9F;

}  // namespace

float Rms(std::span<const float> sound) {
  float energy = 0;
  RunWide([&] { energy = fw::SumOf(sound.size(), [&](size_t i) { return fw::Square(sound[i]); }); });
  return std::sqrt(energy / static_cast<float>(std::max<size_t>(sound.size(), 1))) + kFaintestLevel;
}

float Peak(std::span<const float> sound) {
  float peak = 0;
  RunWide([&] { peak = fw::MaxOf(sound.size(), [&](size_t i) { return fw::Abs(sound[i]); }); });
  return peak + kFaintestLevel;
}

Sound Scaled(Sound sound, float gain) {
  RunWide([gain, samples = std::span(sound)] {
    for (float& sample : samples) sample *= gain;
  });
  return sound;
}

Sound AtUnitRms(Sound sound) {
  const float gain = 1 / Rms(sound);
  return Scaled(std::move(sound), gain);
}

void MixIn(Sound& track, std::span<const float> sound, float gain, double at_s) {
  const std::span<float> to = std::span(track).subspan(std::min(SamplesOf(std::max(at_s, 0.0)), track.size()));
  const std::span<const float> from = sound.subspan(std::min(SamplesOf(std::max(-at_s, 0.0)), sound.size()));
  RunWide([=] {
    for (size_t i = 0; i < std::min(to.size(), from.size()); ++i) to[i] += gain * from[i];
  });
}

Sound WhiteNoiseOf(Dice& dice, size_t samples) {
  Sound sound((samples + 7) / 8 * 8);
  RunWide([&] { WhiteNoise(dice.Bits()).AddTo(sound, 1); });
  sound.resize(samples);
  return sound;
}

Sound ColouredNoise(Dice& dice, size_t samples) {
  const Sound white = WhiteNoiseOf(dice, samples);
  Sound sound = AtUnitRms(LowPassed(white, dice.LogUniform(40, 1500)));
  MixIn(sound, white, dice.Gain(-30, 6));
  return AtUnitRms(std::move(sound));
}

Sound Strike(Dice& dice, const Stroke& stroke) {
  Sound sound = WhiteNoiseOf(dice, SamplesOf(std::min(6 * stroke.decay_s, 1.0)) + 8);
  const double glide_kept = std::exp(-1 / (dice.LogUniform(0.006, 0.04) * kRateHz));
  const double level_kept = std::exp(-1 / (stroke.decay_s * kRateHz));
  double turns = 0, sweep = stroke.sweep, level = 1;
  for (float& sample : sound) {
    sample = static_cast<float>(level * std::lerp(fw::SinTurns(static_cast<float>(turns)), sample, stroke.noise));
    turns += stroke.pitch_hz * (1 + sweep) / kRateHz;
    sweep *= glide_kept;
    level *= level_kept;
  }
  return sound;
}

}  // namespace tactus::learn
