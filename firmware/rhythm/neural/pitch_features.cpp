#include "firmware/rhythm/neural/pitch_features.h"

#include <algorithm>

#include "firmware/base/fft.h"
#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw::neural {
namespace {

// Where each kind of feature begins.
constexpr size_t kNewNoteFeatures = 0;       // 8: partials that were not there a moment ago
constexpr size_t kNewPitchFeatures = 8;      // 8: partials that have not been heard for about a beat
constexpr size_t kChordChangeFeatures = 16;  // 2: change of pitch classes against half a second, and two
constexpr size_t kSteadinessFeatures = 18;   // 4 for low partials and 4 for high: their share, and how they have stayed

// As FrameRate, for what moves every second frame.
constexpr float LookRate(float seconds) { return FrameRate(seconds / 2); }

constexpr size_t kDecimation = 4;
constexpr size_t kFirstPitchBin = 4;
constexpr std::array<uint8_t, 9> kPitchGroupEdges = {0, 4, 9, 16, 26, 38, 54, 74, PitchFeatures::kPitchBins};

// Rises slowly and falls quickly, so that new notes show early.
constexpr auto kPitchTaper = Tabulate<PitchFeatures::kPitchWindow>([](float i) {
  constexpr float kRise = 176;
  const float turns = i < kRise ? (i + 0.5F) / kRise : 1 + (i + 0.5F - kRise) / (PitchFeatures::kPitchWindow - kRise);
  return (1 - CosTurns(turns / 2)) * 2 / PitchFeatures::kPitchWindow;
});

// Below this bin, at 190 Hz, a bin is much wider than a semitone.
constexpr size_t kFirstChromaBin = 8;
constexpr auto kClassOfBin = [] {
  std::array<uint8_t, PitchFeatures::kPitchBins> classes{};
  for (size_t bin = 0; bin < classes.size(); ++bin)
    classes[bin] = static_cast<uint8_t>(RoundToInt(12 * Log2(static_cast<float>(bin + kFirstPitchBin) / 3.52F)) % 12);
  return classes;
}();

}  // namespace

TACTUS_VECTORISED
void PitchFeatures::Update(const Microphone& microphone, float reference) {
  Decimate(microphone);
  due_ = !due_;
  if (!due_) return;
  const Pitches pitches = Measure(reference);
  // Only what stands above its surroundings is a partial, which leaves the drums out.
  Pitches partials{};
  for (size_t bin = 2; bin + 2 < kPitchBins; ++bin)
    partials[bin] = Max(pitches[bin] - 0.7F * (pitches[bin - 2] + pitches[bin + 2]), 0);
  DescribeNewNotes(pitches);
  DescribeHarmony(pitches, partials, reference);
  DescribeSteadiness(pitches, partials, reference);
}

// Two halvings of the rate, each after a binomial filter. What little they let alias is only more partials.
void PitchFeatures::Decimate(const Microphone& microphone) {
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

PitchFeatures::Pitches PitchFeatures::Measure(float reference) const {
  RealFft<kPitchWindow> fft;
  fft.Load<kPitchWindow>(0, decimated_, kPitchTaper);
  fft.Transform();
  Pitches pitches;
  const float mask = 4 * kMaskingRatio * reference;
  for (size_t bin = 0; bin < kPitchBins; ++bin)
    pitches[bin] = Sqrt(Square(fft.re()[kFirstPitchBin + bin]) + Square(fft.im()[kFirstPitchBin + bin])) + mask;
  return pitches;
}

void PitchFeatures::DescribeNewNotes(const Pitches& pitches) {
  Pitches new_notes;
  Pitches new_pitches;
  for (size_t bin = 0; bin < kPitchBins; ++bin) {
    const float size = pitches[bin];
    new_notes[bin] = OctavesAbove(size, recent_pitches_[bin] + kLeastReference / 16);
    recent_pitches_[bin] = Lerp(recent_pitches_[bin], size, 0.55F);
    new_pitches[bin] = OctavesAbove(recent_pitches_[bin], held_pitches_[bin] + kLeastReference / 16);
    held_pitches_[bin] = Lerp(held_pitches_[bin], size, size > held_pitches_[bin] ? 0.23F : 0.04F);
  }
  for (size_t group = 0; group + 1 < kPitchGroupEdges.size(); ++group) {
    const size_t first = kPitchGroupEdges[group], end = kPitchGroupEdges[group + 1];
    const auto bins = static_cast<float>(end - first);
    values_[kNewNoteFeatures + group] =
        ToFeature(4 * Sqrt(SumBetween(new_notes.data(), first, end) / bins + 0.0625F) - 1);
    values_[kNewPitchFeatures + group] =
        ToFeature(5 * Sqrt(SumBetween(new_pitches.data(), first, end) / bins + 0.01F) - 0.5F);
  }
}

void PitchFeatures::DescribeHarmony(const Pitches& pitches, const Pitches& partials, float reference) {
  std::array<float, kPitchClasses> chroma{};
  for (size_t bin = kFirstChromaBin; bin < kPitchBins; ++bin) chroma[kClassOfBin[bin]] += partials[bin];
  const float scale = 1 / reference;
  for (size_t note = 0; note < kPitchClasses; ++note) {
    const float strength = Sqrt(chroma[note] * scale + 0.01F);
    recent_chroma_[note] = Lerp(recent_chroma_[note], strength, 0.44F);
    notes_[note] = ToFeature(strength / 2);
  }
  for (size_t bin = 0; bin < kBassBins; ++bin) notes_[kPitchClasses + bin] = ToFeature(Sqrt(pitches[bin] * scale) / 2);

  constexpr std::array<float, 2> kRates = {LookRate(0.4F), LookRate(1.5F)};
  for (size_t span = 0; span < kRates.size(); ++span) {
    float gained = 0, total = 0;
    for (size_t note = 0; note < kPitchClasses; ++note) {
      float& earlier = earlier_chroma_[span][note];
      gained += Max(recent_chroma_[note] - earlier, 0);
      total += recent_chroma_[note];
      earlier = Lerp(earlier, recent_chroma_[note], kRates[span]);
    }
    values_[kChordChangeFeatures + span] = ToFeature(8 * gained / total - 1);
  }
}

// A note's partials stay where they are, and come back to the same places; those of speech glide. Each feature is the
// cosine between the partials now and their mean over some time.
void PitchFeatures::DescribeSteadiness(const Pitches& pitches, const Pitches& partials, float reference) {
  constexpr std::array<float, 3> kRates = {LookRate(0.06F), LookRate(0.3F), LookRate(3)};
  constexpr std::array<size_t, 3> kEdges = {0, 32, kPitchBins};
  const float faint = 0.1F * reference;
  int16_t* out = &values_[kSteadinessFeatures];
  for (size_t part = 0; part + 1 < kEdges.size(); ++part) {
    const size_t first = kEdges[part], bins = kEdges[part + 1] - first;
    const float* now = &partials[first];
    *out++ = ToFeature(6 * SumOf(bins, [&](size_t i) { return now[i]; }) /
                           SumOf(bins, [&](size_t i) { return pitches[first + i]; }) -
                       1);
    const float size = Sqrt(SumOf(bins, [&](size_t i) { return Square(now[i]); })) + faint;
    for (size_t span = 0; span < kRates.size(); ++span) {
      float* earlier = &earlier_partials_[span][first];
      const float shared = SumOf(bins, [&](size_t i) { return now[i] * earlier[i]; });
      const float earlier_size = Sqrt(SumOf(bins, [&](size_t i) { return Square(earlier[i]); })) + faint;
      *out++ = ToFeature(4 * shared / (size * earlier_size) - 2);
      // The offset keeps a mean that only fades out of denormal numbers.
      for (size_t i = 0; i < bins; ++i) earlier[i] = Lerp(earlier[i], now[i] + 1e-12F, kRates[span]);
    }
  }
}

}  // namespace tactus::fw::neural
