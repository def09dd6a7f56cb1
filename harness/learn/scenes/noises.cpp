#include "harness/learn/scenes/noises.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "firmware/base/math.h"
#include "harness/learn/scenes/effects.h"

namespace tactus::learn {
namespace {

// Its level wanders, by about `depth` nepers, to a new one every `every_s` or so.
Sound Swelling(Dice& dice, Sound sound, double depth, double every_s) {
  double level = std::exp(depth * dice.Normal());
  for (size_t done = 0; done < sound.size();) {
    const size_t length = SamplesOf(every_s * dice.LogUniform(0.4, 2.5)) + 1;
    const double slope = (std::exp(depth * dice.Normal()) - level) / static_cast<double>(length);
    for (const size_t end = std::min(done + length, sound.size()); done < end; ++done)
      sound[done] *= static_cast<float>(level += slope);
  }
  return sound;
}

// A bird, a dog or a hinge: a few harmonics that glide and waver.
Sound Cry(Dice& dice) {
  Sound sound(SamplesOf(dice.LogUniform(0.06, 0.8)));
  const double pitch_hz = dice.LogUniform(200, 3500), glide = 0.4 * dice.Normal(), bend = 0.3 * dice.Normal();
  const double waver = dice.LogUniform(0.003, 0.1), wavers = dice.LogUniform(1, 20), tilt = dice.Uniform(0.1, 0.9);
  double turns = 0;
  for (size_t i = 0; i < sound.size(); ++i) {
    const float along = static_cast<float>(i) / static_cast<float>(sound.size()), arch = fw::SinTurns(along / 2);
    const double now_hz = pitch_hz * std::exp(glide * along + bend * arch + waver * fw::SinTurns(wavers * along));
    turns = std::fmod(turns + now_hz / kRateHz, 1);
    double level = std::sqrt(std::abs(arch));
    for (int harmonic = 1; harmonic <= 6 && harmonic * now_hz < kRateHz / 2; ++harmonic, level *= tilt)
      sound[i] += static_cast<float>(level) * fw::SinTurns(static_cast<float>(harmonic * turns));
  }
  return sound;
}

Sound Clink(Dice& dice) {
  Sound sound(SamplesOf(0.6));
  const double lowest_hz = dice.LogUniform(150, 2500), decay_s = dice.LogUniform(0.01, 0.15);
  for (int partial = 0; partial < 5; ++partial) {
    const Sound ring = Strike(dice, {lowest_hz * dice.Uniform(1, 3), decay_s * dice.Uniform(0.3, 1)});
    MixIn(sound, ring, dice.Gain(-12, 0));
  }
  MixIn(sound, Strike(dice, {0, 0.002, 0, 1}), 1);
  return sound;
}

}  // namespace

Sound ShortNoise(Dice& dice) {
  const double kind = dice.Uniform();
  if (kind < 0.25) return Cry(dice);
  if (kind < 0.45) return Clink(dice);
  if (kind < 0.7) {
    Sound scrape = ColouredNoise(dice, SamplesOf(dice.LogUniform(0.1, 1.5)));
    return Equalised(dice, Swelling(dice, std::move(scrape), 1.2, 0.03), 8);
  }
  const Stroke knock = {dice.LogUniform(60, 3000), dice.LogUniform(0.003, 0.15), 0, dice.Uniform()};
  return Equalised(dice, Strike(dice, knock), 8);
}

Sound SteadyNoise(Dice& dice) {
  Sound sound = ColouredNoise(dice, kSceneSamples);
  if (dice.Chance(0.3)) {  // drops or crackle
    const double gap_s = dice.LogUniform(0.01, 0.3);
    for (double time_s = 0; time_s < kSceneS; time_s -= gap_s * std::log(1 - dice.Uniform())) {
      const Sound drop = Strike(dice, {dice.LogUniform(500, 5000), dice.LogUniform(0.0005, 0.005), 0, 0.5});
      MixIn(sound, drop, dice.Gain(0, 28), time_s);
    }
  }
  const double depth = dice.Pick({0.0, 0.2, 0.6});
  sound = Swelling(dice, std::move(sound), depth, dice.LogUniform(0.2, 3));
  if (dice.Chance(0.3)) {  // the mains, or a motor
    const size_t period = SamplesOf(1 / dice.Pick({50.0, 60.0, 100.0, 120.0, dice.LogUniform(30, 400)}));
    const float gain = dice.Gain(-20, 10), buzz = dice.Gain(-40, 0);
    for (size_t i = 0; i < sound.size(); ++i) {
      const float turns = static_cast<float>(i % period) / static_cast<float>(period);
      sound[i] += gain * (fw::SinTurns(turns) + buzz * (2 * turns - 1));
    }
  }
  return AtUnitRms(std::move(sound));
}

Sound Wind(Dice& dice) {
  const double corner_hz = dice.LogUniform(60, 250), gust_s = dice.LogUniform(0.3, 2);
  Sound rumble = LowPassed(LowPassed(WhiteNoiseOf(dice, kSceneSamples), corner_hz), dice.Uniform(1, 2) * corner_hz);
  return AtUnitRms(Swelling(dice, Swelling(dice, std::move(rumble), 0.9, gust_s), 0.35, 0.06));
}

Sound StepsOn(Dice& dice, const Sound& ground) {
  Sound track = Scaled(ground, dice.Gain(-45, -15) / Rms(ground));
  const double looseness = dice.LogUniform(0.02, 0.08), rise_s = dice.LogUniform(0.004, 0.08);
  const double fall_s = dice.LogUniform(0.03, 0.25), unrisen_kept = std::exp(-1 / (rise_s * kRateHz));
  double pace_s = dice.LogUniform(0.38, 1), limp = dice.Uniform(0, 0.05);
  const auto tread = [&](double time_s, float gain) {
    const size_t length = SamplesOf(std::min(1.0, 6 * fall_s));
    const auto first = ground.begin() + static_cast<ptrdiff_t>(dice.Below(ground.size() - length));
    Sound burst = AtUnitRms({first, first + static_cast<ptrdiff_t>(length)});
    const double level_kept = std::exp(-1 / (fall_s * dice.LogUniform(0.7, 1.4) * kRateHz));
    double unrisen = 1, level = gain * dice.Gain(-8, 0);
    for (float& sample : burst) sample *= static_cast<float>((1 - (unrisen *= unrisen_kept)) * (level *= level_kept));
    MixIn(track, burst, 1, time_s);
  };
  for (double time_s = dice.Uniform(-1, 1); time_s < kSceneS; limp = -limp) {
    const double toe_s = time_s + dice.Uniform(0.04, 0.2);
    tread(time_s, 1);
    tread(toe_s, dice.Gain(-20, 0));
    pace_s *= std::exp(0.01 * dice.Normal());
    time_s += pace_s * std::exp(limp + looseness * dice.Normal());
  }
  return AtUnitRms(std::move(track));
}

}  // namespace tactus::learn
