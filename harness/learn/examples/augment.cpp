#include "harness/learn/examples/augment.h"

#include <algorithm>
#include <cmath>

#include "harness/learn/network/wide.h"

namespace tactus::learn {
namespace {

using fw::neural::kStepFrames;
using FeatureRow = std::array<float, kFeatures>;

// Where the kinds of feature begin, as in firmware/rhythm/neural/features.cpp and pitch_features.cpp.
constexpr size_t kBandGroups = fw::neural::Features::kGroups;
constexpr size_t kFirstBalance = 2 * kBandGroups, kBalances = 5;
constexpr size_t kFirstPitch = kFeatures - fw::neural::PitchFeatures::kCount;
constexpr size_t kFirstSteadiness = 64;

constexpr size_t kCroppedFrames = kCroppedSteps * kStepFrames;
constexpr size_t kAccentFrames = 12;
// Of every change but that of tempo.
constexpr float kStrength = 0.75F;

// Straight lines between a few normal numbers.
template <size_t Length>
std::array<float, Length> SmoothNoise(Dice& dice, size_t knots) {
  const std::span<const float> heights = NormalNumbers(dice, knots + 1);
  return fw::Tabulate<Length>([&](float i) {
    const float place = i * static_cast<float>(knots) / Length;
    const auto knot = static_cast<size_t>(place);
    return fw::Lerp(heights[knot], heights[knot + 1], place - static_cast<float>(knot));
  });
}

// For each frame of the clip: how fast the example goes by, and its place in the example's frames.
struct Warp {
  std::array<float, kCroppedFrames> speeds{}, places{};
};

Warp RandomWarp(Dice& dice) {
  const auto usual = static_cast<float>(dice.Uniform(-0.13, 0.17));
  const auto wander = static_cast<float>(0.02 * std::pow(dice.Uniform(), 3));
  Warp warp = {SmoothNoise<kCroppedFrames>(dice, 5)};
  for (float& speed : warp.speeds) speed = fw::Exp(usual + wander * speed);
  for (size_t frame = 1; frame < kCroppedFrames; ++frame)
    warp.places[frame] = warp.places[frame - 1] + warp.speeds[frame];
  // A quarter begin where the front end does, as a device does after a reset.
  const auto first = static_cast<float>(std::max(dice.Uniform(-0.3, 1), 0.0)) * (kSceneFrames - 3 - warp.places.back());
  for (float& place : warp.places) place += first;
  return warp;
}

Target WarpedTarget(const Example& example, const Warp& warp, size_t step) {
  const size_t last = (step + 1) * kStepFrames - 1;
  const auto source = static_cast<size_t>(warp.places[last]) / kStepFrames;
  Target target = example.targets[source];
  if (target.phase >= 0) {
    const float frames_since = warp.places[last] - static_cast<float>((source + 1) * kStepFrames - 1);
    target.phase = fw::Fraction(target.phase + frames_since * target.bpm / 60 * fw::kFrameSeconds);
    target.bpm *= warp.speeds[last];
  }
  for (size_t i = 0; i < target.activations.size(); ++i) {
    const float place = warp.places[step * kStepFrames + i / kActivationCount];
    const auto at = [&](size_t frame) {
      return example.targets[frame / kStepFrames]
          .activations[frame % kStepFrames * kActivationCount + i % kActivationCount];
    };
    const float before = at(static_cast<size_t>(place)), after = at(static_cast<size_t>(place) + 1);
    target.activations[i] = before < 0 || after < 0 ? kUnknown : fw::Lerp(before, after, fw::Fraction(place));
  }
  return target;
}

// Bands are made stronger and weaker, and some are lost.
FeatureRow RandomGains(Dice& dice) {
  FeatureRow gains = SmoothNoise<kFeatures>(dice, 13);
  const auto overall = static_cast<float>(0.15 * dice.Normal());
  for (float& gain : gains) gain = dice.Chance(0.04 * kStrength) ? 0 : fw::Exp(kStrength * (0.25F * gain + overall));
  const double lost_band = dice.Uniform(0, kBandGroups), lost_reach = kStrength * dice.Uniform(-4, 5);
  for (size_t band = 0; band < kBandGroups; ++band) {
    if (std::abs(static_cast<double>(band) - lost_band) < lost_reach) gains[band] = gains[kBandGroups + band] = 0;
  }
  if (dice.Chance(0.08 * kStrength)) std::fill(gains.begin() + kFirstPitch, gains.end(), 0.0F);
  return gains;
}

// Notes stand out more or less from moment to moment.
FeatureRow Accented(Dice& dice, FeatureRow gains, float depth) {
  constexpr size_t kTogether = 8;
  const std::span<const float> normals = NormalNumbers(dice, kFeatures / kTogether + 1);
  for (size_t first = 0; first < kFirstSteadiness; first += kTogether) {
    const float accent =
        first == kFirstBalance ? 1 : fw::Exp(depth * (normals[first / kTogether] + 0.7F * normals.back()));
    for (size_t i = first; i < first + kTogether; ++i) gains[i] *= accent;
  }
  return gains;
}

}  // namespace

std::span<const float> NormalNumbers(Dice& dice, size_t count) {
  static const std::vector<float> kSupply = [] {
    Random random(1);
    std::vector<float> supply(1 << 18);
    for (float& number : supply) number = static_cast<float>(random.Normal());
    return supply;
  }();
  return std::span(kSupply).subspan(dice.Below(kSupply.size() - count), count);
}

void PutAugmented(Dice& dice, const Example& example, size_t clip, Batch& batch) {
  const Warp warp = RandomWarp(dice);
  for (size_t step = 0; step < kCroppedSteps; ++step)
    batch.targets[step * batch.clips + clip] = WarpedTarget(example, warp, step);

  const FeatureRow usual_gains = RandomGains(dice);
  FeatureRow offsets{};
  for (size_t i = 0; i < kBalances; ++i) offsets[kFirstBalance + i] = static_cast<float>(0.2 * dice.Normal());
  const auto accent_depth = static_cast<float>(kStrength * dice.Uniform(0, 0.35));
  const auto blur = static_cast<float>(std::max(kStrength * dice.Uniform(-0.1, 0.4), 0.0));
  const std::span<const float> noise = NormalNumbers(dice, kCroppedFrames * kFeatures);
  for (size_t first = 0; first < kCroppedFrames; first += kAccentFrames) {
    const FeatureRow gains = Accented(dice, usual_gains, accent_depth);
    RunWide([&] {
      for (size_t frame = first; frame < first + kAccentFrames; ++frame) {
        const auto source = static_cast<size_t>(warp.places[frame]);
        const float share = warp.places[frame] - static_cast<float>(source);
        const auto &before = example.features[source], &after = example.features[source + 1];
        FeatureRow row;
        for (size_t i = 0; i < kFeatures; ++i) {
          row[i] = fw::Lerp(before[i], after[i], share) * (1 / fw::neural::kFeatureStepsPerUnit) * gains[i] +
                   offsets[i] + blur * noise[frame * kFeatures + i];
        }
        std::ranges::copy(row,
                          batch.features[frame / kStepFrames * batch.clips + clip] + frame % kStepFrames * kFeatures);
      }
    });
  }
}

}  // namespace tactus::learn
