#include "harness/library/patterns/voices.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "harness/base/random.h"

namespace tactus {
namespace {

constexpr double kSynthesiserStepS = 1.0 / kSynthesiserRateHz;

// Falls from 1, by a factor of e in each time constant.
class Decay {
 public:
  explicit Decay(double time_constant_s) : factor_(std::exp(-kSynthesiserStepS / time_constant_s)) {}
  // The floor keeps the arithmetic away from slow denormal numbers.
  double Next() { return value_ = std::max(value_ * factor_, 1e-9); }

 private:
  double factor_;
  double value_ = 1;
};

// A state-variable filter with trapezoidal integrators, which stays stable while its cutoff moves.
class SweptFilter {
 public:
  SweptFilter(double cutoff_hz, double resonance) : damping_(1 / resonance) { Tune(cutoff_hz); }

  void Tune(double cutoff_hz) {
    gain_ = std::tan(std::numbers::pi * cutoff_hz * kSynthesiserStepS);
    scale_ = 1 / (1 + gain_ * (gain_ + damping_));
  }
  void Push(double input) {
    const double high = scale_ * (input - (gain_ + damping_) * band_state_ - low_state_);
    band_ = gain_ * high + band_state_;
    band_state_ = gain_ * high + band_;
    low_ = gain_ * band_ + low_state_;
    low_state_ = gain_ * band_ + low_;
  }
  double low() const { return low_; }
  double band() const { return band_; }

 private:
  double damping_;
  double gain_ = 0, scale_ = 0, band_state_ = 0, low_state_ = 0, band_ = 0, low_ = 0;
};

// A sawtooth whose jump is rounded off by a polynomial, so that little of it aliases.
struct Sawtooth {
  double phase;
  double step;

  double Next() {
    phase += step;
    if (phase >= 1) phase -= 1;
    double value = 2 * phase - 1;
    if (phase < step) value += std::pow(1 - phase / step, 2);
    if (phase > 1 - step) value -= std::pow(1 - (1 - phase) / step, 2);
    return value;
  }
};

// A skin whose pitch drops after the strike, and a burst of filtered noise.
struct DrumRecipe {
  double tone_gain, strike_hz, rest_hz, tone_decay_s;
  double noise_gain, noise_hz, noise_resonance, noise_decay_s;
};

DrumRecipe DrumRecipeOf(Voice voice) {
  switch (voice) {
    case Voice::kKick:
      return {1.0, 220, 52, 0.10, 0.7, 2200, 0.6, 0.010};
    case Voice::kSnare:
      return {0.4, 280, 185, 0.045, 1.3, 2800, 0.5, 0.055};
    case Voice::kClap:
      return {0, 0, 0, 0.01, 1.4, 1400, 1.3, 0.045};
    case Voice::kTom:
      return {0.7, 200, 115, 0.11, 0.4, 1200, 0.7, 0.020};
    case Voice::kHat:
      return {0, 0, 0, 0.01, 0.26, 8500, 2.0, 0.018};
    default:
      return {0, 0, 0, 0.01, 0.2, 8000, 2.0, 0.085};
  }
}

std::vector<float> PlayDrum(Voice voice, int pitch) {
  constexpr double kPitchDropS = 0.022;
  constexpr double kTimeConstantsHeard = 7;
  const DrumRecipe recipe = DrumRecipeOf(voice);
  const double radians_per_hz = 2 * std::numbers::pi * kSynthesiserStepS * std::exp2(pitch / 12.0);
  Decay drop(kPitchDropS), tone(recipe.tone_decay_s), noise(recipe.noise_decay_s);
  SweptFilter filter(recipe.noise_hz, recipe.noise_resonance);
  Random random(static_cast<uint64_t>(voice));
  const double length_s = kTimeConstantsHeard * std::max(recipe.tone_decay_s, recipe.noise_decay_s);
  std::vector<float> samples(std::lround(length_s * kSynthesiserRateHz));
  double angle = 0;
  for (float& sample : samples) {
    angle += radians_per_hz * std::lerp(recipe.rest_hz, recipe.strike_hz, drop.Next());
    filter.Push(random.Uniform(-1, 1));
    // Overdrive gives the skin harmonics that a small speaker can play.
    const double skin = 1.5 * tone.Next() * std::sin(angle);
    sample = static_cast<float>(recipe.tone_gain * skin / std::sqrt(1 + skin * skin) +
                                recipe.noise_gain * noise.Next() * filter.band());
  }
  return samples;
}

// Two detuned sawteeth for each pitch, through a low-pass filter that closes as the note goes on.
struct SynthRecipe {
  double gain, c_hz, detune;
  double attack_s, decay_s, sustain, release_s;
  double open_hz, closed_hz, resonance;
};

SynthRecipe SynthRecipeOf(Voice voice) {
  switch (voice) {
    case Voice::kBass:
      return {0.26, 65.406, 0.001, 0.003, 0.09, 0.55, 0.03, 1700, 280, 1.3};
    case Voice::kLead:
      return {0.15, 261.626, 0.003, 0.004, 0.14, 0.50, 0.07, 4500, 1700, 1.1};
    case Voice::kStab:
      return {0.14, 261.626, 0.005, 0.002, 0.07, 0.10, 0.06, 5500, 800, 1.4};
    case Voice::kOrgan:
      return {0.05, 261.626, 0.0005, 0.120, 1.00, 1.00, 0.12, 1900, 1900, 0.7};
    default:
      return {0.055, 130.813, 0.004, 0.700, 1.50, 0.90, 0.70, 1500, 900, 0.7};
  }
}

double SmoothRamp(double fraction) {
  const double x = std::clamp(fraction, 0.0, 1.0);
  return x * x * (3 - 2 * x);
}

std::vector<float> PlaySynth(Voice voice, const std::vector<int>& pitches, double length_s) {
  constexpr size_t kSamplesPerRetune = 16;
  const SynthRecipe recipe = SynthRecipeOf(voice);
  Random random(static_cast<uint64_t>(voice));
  std::vector<Sawtooth> sawteeth;
  for (const int pitch : pitches) {
    const double step = recipe.c_hz * std::exp2(pitch / 12.0) * kSynthesiserStepS;
    // A pair starts in phase, so that the attack is not cancelled.
    const double phase = random.Uniform();
    for (const double sign : {-1, 1}) sawteeth.push_back({phase, std::min(step * (1 + sign * recipe.detune), 0.25)});
  }
  Decay decay(recipe.decay_s);
  SweptFilter filter(recipe.open_hz, recipe.resonance);
  std::vector<float> samples(std::lround((length_s + recipe.release_s) * kSynthesiserRateHz));
  for (size_t i = 0; i < samples.size(); ++i) {
    const double time_s = static_cast<double>(i) * kSynthesiserStepS;
    const double freshness = decay.Next();
    if (i % kSamplesPerRetune == 0) filter.Tune(std::lerp(recipe.closed_hz, recipe.open_hz, freshness));
    double sum = 0;
    for (Sawtooth& sawtooth : sawteeth) sum += sawtooth.Next();
    filter.Push(sum);
    const double level = SmoothRamp(time_s / recipe.attack_s) * (recipe.sustain + (1 - recipe.sustain) * freshness) *
                         SmoothRamp(1 - (time_s - length_s) / recipe.release_s);
    samples[i] = static_cast<float>(recipe.gain * level * filter.low());
  }
  return samples;
}

}  // namespace

bool IsDrum(Voice voice) { return voice < Voice::kBass; }

std::vector<float> PlayVoice(Voice voice, const std::vector<int>& pitches, double length_s) {
  return IsDrum(voice) ? PlayDrum(voice, pitches.front()) : PlaySynth(voice, pitches, length_s);
}

}  // namespace tactus
