#include "firmware/rhythm/neural/features.h"

#include <algorithm>

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw::neural {
namespace {

// Where each kind of feature begins.
constexpr size_t kFluxFeatures = 0;      // 20: how much each group of three bands has just grown
constexpr size_t kSwellFeatures = 20;    // 20: each group's level against its own usual level
constexpr size_t kBalanceFeatures = 40;  // 5: each fifth of the bands against the loudness of the whole
constexpr size_t kLoudnessFeature = 45;  // 1: this frame against the last seconds
constexpr size_t kPitchFeatures = 46;    // those of PitchFeatures
static_assert(kPitchFeatures + PitchFeatures::kCount == Features::kCount);

// One bin wide up to 900 Hz, and wider by 6 % each from there.
constexpr auto kFeatureBandEdges = [] {
  std::array<uint16_t, Features::kBands + 1> edges{1};
  for (size_t band = 1; band < edges.size(); ++band) {
    const float edge = Spectrum::kBins * Exp2((static_cast<float>(band) - Features::kBands) * 0.105F);
    edges[band] = static_cast<uint16_t>(std::max<int32_t>(edges[band - 1] + 1, RoundToInt(edge)));
  }
  return edges;
}();
static_assert(kFeatureBandEdges.back() == Spectrum::kBins);

}  // namespace

TACTUS_VECTORISED
void Features::Update(const Microphone& microphone, const Spectrum& spectrum, Values& out) {
  Units units;
  DescribeBands(spectrum.magnitudes(), units);
  std::ranges::transform(units, out.begin(), ToFeature);
  pitch_.Update(microphone, reference_);
  std::ranges::copy(pitch_.values(), out.begin() + kPitchFeatures);
}

void Features::DescribeBands(std::span<const float, Spectrum::kBins> magnitudes, Units& out) {
  std::array<float, kBands> levels;
  for (size_t band = 0; band < kBands; ++band)
    levels[band] = SumBetween(magnitudes.data(), kFeatureBandEdges[band], kFeatureBandEdges[band + 1]);
  const float loudness = SumOf(kBands, [&](size_t band) { return levels[band]; }) / kBands;
  reference_ = Max(Max(loudness_.Add(loudness, 2), kLeastReference), Max(loudness / 4, 0.97F * reference_));
  const float mask = kMaskingRatio * reference_;
  const float reference_level = RoughLog2(reference_);
  out[kLoudnessFeature] = RoughLog2(loudness + mask) - reference_level;

  // A band is compared with the louder of two frames, since partials that beat against each other flicker.
  std::array<float, kBands> growth;
  for (size_t band = 0; band < kBands; ++band) {
    const float before = Max(earlier_levels_[0][band], earlier_levels_[1][band]);
    earlier_levels_[1][band] = earlier_levels_[0][band];
    earlier_levels_[0][band] = levels[band];
    growth[band] = OctavesAbove(levels[band] + mask, before + mask);
    levels[band] = RoughLog2(levels[band] + mask) - reference_level;
  }
  for (size_t group = 0; group < kGroups; ++group) {
    const float level = SumBetween(levels.data(), 3 * group, 3 * group + 3) / 3;
    usual_levels_[group] = Lerp(usual_levels_[group], level, usual_rate_);
    out[kSwellFeatures + group] = level - usual_levels_[group];
    out[kFluxFeatures + group] = 2 * Sqrt(SumBetween(growth.data(), 3 * group, 3 * group + 3) + 0.25F) - 1;
  }
  usual_rate_ = Max(usual_rate_ / (1 + usual_rate_), FrameRate(1.5F));
  for (size_t fifth = 0; fifth < 5; ++fifth)
    out[kBalanceFeatures + fifth] = (SumBetween(usual_levels_.data(), 4 * fifth, 4 * fifth + 4) / 4 + 1) / 2;
}

}  // namespace tactus::fw::neural
