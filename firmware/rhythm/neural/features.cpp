#include "firmware/rhythm/neural/features.h"

#include <algorithm>

#include "firmware/base/math.h"

namespace tactus::fw::neural {
namespace {

// Where each kind of feature begins.
constexpr size_t kFluxFeatures = 0;          // 20: how much each group of three bands has just grown
constexpr size_t kSwellFeatures = 20;        // 20: each group's level against its own usual level
constexpr size_t kBalanceFeatures = 40;      // 5: each fifth of the bands against the loudness of the whole
constexpr size_t kLoudnessFeature = 45;      // 1: this frame against the last seconds
constexpr size_t kNewNoteFeatures = 46;      // 8: partials that were not there a moment ago
constexpr size_t kNewPitchFeatures = 54;     // 8: partials that have not been heard for about a beat
constexpr size_t kChordChangeFeatures = 62;  // 2: change of pitch classes against half a second, and two

// Sound this far below the mean band is masked, which hides the noise of rooms and converters.
constexpr float kMaskingRatio = 0.04F;
constexpr float kLeastReference = 1e-6F;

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

constexpr size_t kDecimation = 4;
constexpr size_t kFirstPitchBin = 4;
constexpr std::array<uint8_t, 9> kPitchGroupEdges = {0, 4, 9, 16, 26, 38, 54, 74, Features::kPitchBins};

// Rises slowly and falls quickly, so that new notes show early.
constexpr auto kPitchTaper = Tabulate<Features::kPitchWindow>([](float i) {
  constexpr float kRise = 176;
  const float turns = i < kRise ? (i + 0.5F) / kRise : 1 + (i + 0.5F - kRise) / (Features::kPitchWindow - kRise);
  return (1 - CosTurns(turns / 2)) * 2 / Features::kPitchWindow;
});

// Below this bin, at 190 Hz, a bin is much wider than a semitone.
constexpr size_t kFirstChromaBin = 8;
constexpr auto kPitchClasses = [] {
  std::array<uint8_t, Features::kPitchBins> classes{};
  for (size_t bin = 0; bin < classes.size(); ++bin)
    classes[bin] = static_cast<uint8_t>(RoundToInt(12 * Log2(static_cast<float>(bin + kFirstPitchBin) / 3.52F)) % 12);
  return classes;
}();

float SumBetween(const float* values, size_t first, size_t end) {
  float sum = values[first];
#pragma GCC unroll 1
  for (size_t i = first + 1; i < end; ++i) sum += values[i];
  return sum;
}

}  // namespace

void Features::Update(const Microphone& microphone, const Spectrum& spectrum, Values& out) {
  Units units;
  DescribeBands(spectrum.magnitudes(), units);
  Decimate(microphone);
  DescribePitch(units);
  for (size_t i = 0; i < kCount; ++i)
    out[i] = static_cast<int16_t>(static_cast<int32_t>(Clamp(units[i] * kStepsPerUnit, -127, 127) + 128.5F) - 128);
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
    growth[band] = RoughLog2(Max((levels[band] + mask) / (before + mask), 1));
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

// Two halvings of the rate, each after a binomial filter. What little they let alias is only more partials.
void Features::Decimate(const Microphone& microphone) {
  constexpr size_t kFresh = kFrameSamples / kDecimation;
  constexpr size_t kLeadIn = 16;
  std::array<float, kLeadIn + kFrameSamples> full;
  std::ranges::copy(microphone.Frame(1).last<kLeadIn>(), full.begin());
  std::ranges::copy(microphone.Frame(0), full.begin() + kLeadIn);
  std::array<float, 2 * kFresh + 4> half;
  for (size_t i = 0; i < half.size(); ++i) {
    const float* x = &full[2 * i + 6];
    half[i] = (x[0] + x[3]) + 3 * (x[1] + x[2]);
  }
  std::copy(decimated_.begin() + kFresh, decimated_.end(), decimated_.begin());
  for (size_t i = 0; i < kFresh; ++i) {
    const float* x = &half[2 * i];
    decimated_[kPitchWindow - kFresh + i] = ((x[0] + x[5]) + 5 * (x[1] + x[4]) + 10 * (x[2] + x[3])) * (1.0F / 256);
  }
}

void Features::DescribePitch(Units& out) {
  RealFft<kPitchWindow> fft;
  fft.Load<kPitchWindow>(0, decimated_, kPitchTaper);
  fft.Transform();

  std::array<float, kPitchBins> pitches;
  std::array<float, kPitchBins> new_notes;
  std::array<float, kPitchBins> new_pitches;
  const float mask = 4 * kMaskingRatio * reference_;
  for (size_t bin = 0; bin < kPitchBins; ++bin) {
    const float size = Sqrt(Square(fft.re()[kFirstPitchBin + bin]) + Square(fft.im()[kFirstPitchBin + bin])) + mask;
    pitches[bin] = size;
    new_notes[bin] = RoughLog2(Max(size / (recent_pitches_[bin] + kLeastReference / 16), 1));
    recent_pitches_[bin] = Lerp(recent_pitches_[bin], size, 0.3F);
    new_pitches[bin] = RoughLog2(Max(recent_pitches_[bin] / (held_pitches_[bin] + kLeastReference / 16), 1));
    held_pitches_[bin] = Lerp(held_pitches_[bin], size, size > held_pitches_[bin] ? 0.12F : 0.02F);
  }
  for (size_t group = 0; group + 1 < kPitchGroupEdges.size(); ++group) {
    const size_t first = kPitchGroupEdges[group], end = kPitchGroupEdges[group + 1];
    const auto bins = static_cast<float>(end - first);
    out[kNewNoteFeatures + group] = 4 * Sqrt(SumBetween(new_notes.data(), first, end) / bins + 0.0625F) - 1;
    out[kNewPitchFeatures + group] = 5 * Sqrt(SumBetween(new_pitches.data(), first, end) / bins + 0.01F) - 0.5F;
  }
  DescribeHarmony(pitches, out);
}

void Features::DescribeHarmony(const std::array<float, kPitchBins>& pitches, Units& out) {
  // Only what stands above its surroundings counts, which leaves the drums out.
  std::array<float, 12> chroma{};
  for (size_t bin = kFirstChromaBin; bin + 2 < kPitchBins; ++bin)
    chroma[kPitchClasses[bin]] += Max(pitches[bin] - 0.7F * (pitches[bin - 2] + pitches[bin + 2]), 0);
  const float scale = 1 / reference_;
  for (size_t note = 0; note < 12; ++note)
    recent_chroma_[note] = Lerp(recent_chroma_[note], Sqrt(chroma[note] * scale + 0.01F), 0.25F);

  constexpr std::array<float, 2> kRates = {FrameRate(0.4F), FrameRate(1.5F)};
  for (size_t span = 0; span < kRates.size(); ++span) {
    float gained = 0, total = 0;
    for (size_t note = 0; note < 12; ++note) {
      float& earlier = earlier_chroma_[span][note];
      gained += Max(recent_chroma_[note] - earlier, 0);
      total += recent_chroma_[note];
      earlier = Lerp(earlier, recent_chroma_[note], kRates[span]);
    }
    out[kChordChangeFeatures + span] = 8 * gained / total - 1;
  }
}

}  // namespace tactus::fw::neural
