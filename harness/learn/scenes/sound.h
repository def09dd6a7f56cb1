#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "firmware/base/time.h"
#include "harness/learn/scenes/dice.h"

namespace tactus::learn {

// Mono at the firmware's rate, and at any level.
using Sound = std::vector<float>;

inline constexpr double kRateHz = fw::kSampleRateHz;

// A scene is 18 s of what a device might hear.
inline constexpr size_t kSceneFrames = 1152;
inline constexpr size_t kSceneSamples = kSceneFrames * fw::kFrameSamples;
inline constexpr double kSceneS = kSceneSamples / kRateHz;

constexpr size_t SamplesOf(double seconds) { return static_cast<size_t>(seconds * kRateHz); }

// These are never quite zero.
float Rms(std::span<const float> sound);
float Peak(std::span<const float> sound);

Sound Scaled(Sound sound, float gain);
Sound AtUnitRms(Sound sound);
// What falls outside the track is left out.
void MixIn(Sound& track, std::span<const float> sound, float gain, double at_s = 0);

// With an RMS of about 1.
Sound WhiteNoiseOf(Dice& dice, size_t samples);
Sound ColouredNoise(Dice& dice, size_t samples);

// A tone that glides down from `sweep` times above its pitch and dies away, of which the share `noise` is noise.
struct Stroke {
  double pitch_hz = 0;
  double decay_s = 0;
  double sweep = 0;
  double noise = 0;
};
Sound Strike(Dice& dice, const Stroke& stroke);

}  // namespace tactus::learn
