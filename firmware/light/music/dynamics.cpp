#include "firmware/light/music/dynamics.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr float kFaintestSize = 1e-4F;
constexpr float kReferenceSeconds = 45;
// Sound without a beat is taken for a breakdown for this long, and then for talk.
constexpr float kLongestBreakdownSeconds = 40;
constexpr float kShortestBreakdownSeconds = 2.2F;

float OctavesOver(float size, float reference) {
  return RoughLog2((size + kFaintestSize) / (reference + kFaintestSize));
}

// Rises quickly, though not for one knock on the microphone, and forgets slowly.
void FollowReference(float& reference, float size, float seconds) {
  Approach(reference, size, seconds, size > reference ? 1 : kReferenceSeconds);
}

}  // namespace

void Dynamics::Update(const Tone& tone, const Bar& bar, const Groove& groove, float seconds) {
  Colouring sizes{};
  for (size_t band = 0; band < Tone::kBands; ++band) sizes[band / 3] += tone.sizes()[band];

  seconds_without_beat_ = bar.on_beat() && groove.lock() > 0.5F ? 0 : Min(seconds_without_beat_ + seconds, 99);
  Approach(loudness_, sizes[0] + sizes[1] + sizes[2] + sizes[3], seconds, 0.7F);
  FollowReference(loudness_reference_, loudness_, seconds);
  const float loudness_octaves = OctavesOver(loudness_, loudness_reference_);
  const bool playing =
      seconds_without_beat_ < 2 || (seconds_without_beat_ < kLongestBreakdownSeconds && loudness_octaves > -4.5F);
  Approach(presence_, playing ? 1 : 0, seconds, playing ? 0.5F : 2);

  FollowBass(sizes[0], bar, seconds);
  Approach(treble_now_, sizes[2] + sizes[3], seconds, 1);
  Approach(treble_lately_, treble_now_, seconds, treble_now_ > treble_lately_ ? 6 : 1.5F);
  const float rising = calm_ * Ramp(OctavesOver(treble_now_, treble_lately_), 0.05F, 0.4F);
  Approach(build_, presence_ * rising, seconds, rising > build_ ? 1.2F : calm_ > 0.5F ? 3 : 0.3F);
  const float drive = Lerp(0.45F, 1, Ramp(loudness_octaves, -1.2F, -0.1F)) * Lerp(1, 0.3F, calm_);
  energy_ = presence_ * Max(Lerp(drive, 0.9F, build_), burst_);
  CompareBars(sizes, bar);
}

// The bass is gone when both its mean and its peaks are well down: the mean alone falls with a lighter bass line, and
// the peaks alone are kept up by one stray note. It is back with the first kick that is nearly as large as ever.
void Dynamics::FollowBass(float bass, const Bar& bar, float seconds) {
  constexpr float kThinOctaves = -0.7F;
  constexpr float kGoneOctaves = -1.4F;
  constexpr float kBackOctaves = -0.35F;
  constexpr float kLeastJumpOctaves = 0.6F;
  const bool is_back =
      OctavesOver(bass, bass_peak_reference_) > kBackOctaves && OctavesOver(bass, bass_before_) > kLeastJumpOctaves;
  Approach(bass_before_, bass_peak_, seconds, 0.4F);
  bass_peak_ = Max(FlushTiny(bass_peak_ * Fade(seconds, 0.9F)), bass);
  Approach(bass_mean_, bass, seconds, 0.5F);
  FollowReference(bass_peak_reference_, bass_peak_, seconds);
  FollowReference(bass_mean_reference_, bass_mean_, seconds);
  const float octaves =
      (OctavesOver(bass_peak_, bass_peak_reference_) + OctavesOver(bass_mean_, bass_mean_reference_)) / 2;

  dropped_ = is_back && seconds_calm_ > kShortestBreakdownSeconds && presence_ > 0.5F;
  const float gone = presence_ * Ramp(octaves, kThinOctaves, kGoneOctaves);
  Approach(calm_, gone, seconds, gone > calm_ ? 0.7F : 1.2F);
  seconds_calm_ = calm_ > 0.3F ? seconds_calm_ + seconds : 0;
  Approach(burst_, 0, seconds, 1.5F * Min(bar.beat_seconds(), 0.6F));
  if (!dropped_) return;
  calm_ = seconds_calm_ = 0;
  bass_mean_ = bass_mean_reference_;
  burst_ = 1;
}

// A bar is held against the nearer of the two before it, since many patterns take two.
void Dynamics::CompareBars(const Colouring& sizes, const Bar& bar) {
  constexpr float kLeastDifferenceOctaves = 0.9F;
  constexpr float kTimesUsualDifference = 2.5F;
  changed_ = false;
  if (bar.began() && bar_frames_ > 0) {
    Colouring mean{};
    for (size_t part = 0; part < mean.size(); ++part) mean[part] = bar_sum_[part] / bar_frames_;
    float difference = 99;
    for (const Colouring& earlier : earlier_bars_) {
      const auto apart = [&](size_t part) { return Abs(OctavesOver(mean[part], earlier[part])); };
      difference = Min(difference, SumOf(mean.size(), apart));
    }
    changed_ = difference > Max(kLeastDifferenceOctaves, kTimesUsualDifference * usual_difference_);
    usual_difference_ = Lerp(usual_difference_, Min(difference, 1.5F), 0.15F);
    earlier_bars_ = {mean, earlier_bars_[0]};
    bar_sum_ = {};
    bar_frames_ = 0;
  }
  for (size_t part = 0; part < sizes.size(); ++part) bar_sum_[part] += sizes[part];
  ++bar_frames_;
}

}  // namespace tactus::fw
