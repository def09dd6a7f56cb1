#include "firmware/audio/onsets/flux_detector.h"

#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {
namespace {

bool IsHiHat(const OnsetClues& clues) {
  return clues.flux[kHigh] > 3 * (clues.flux[kBass] + clues.flux[kMid]) || IsNearlyAllTreble(clues.channels);
}

bool OneBandDominates(const BandValues& flux, float least_share) {
  return Max(Max(flux[kBass], flux[kMid]), flux[kHigh]) >= least_share * Weighted(flux, {1, 1, 1});
}

// Notes and pads put their energy into a few channels, where drums spread it.
bool IsTonal(const Channels& channels, float highest_crest) {
  constexpr size_t kCount = kBandEdges[kHigh];
  const float sum = SumOf(kCount, [&](size_t c) { return channels[c]; });
  return MaxOf(kCount, [&](size_t c) { return channels[c]; }) * kCount > highest_crest * sum;
}

bool PassesGates(const Settings& settings, const OnsetClues& clues, float threshold_ratio) {
  // Noise does cross the threshold now and then, but never by much.
  if (threshold_ratio < 1.4F && clues.new_sound < settings.Number("bandflux_noisegate")) return false;
  if (settings.IsOn("bandflux_hihatgate") && IsHiHat(clues)) return false;
  if (!OneBandDominates(clues.flux, settings.Number("bandflux_dominance"))) return false;
  return !settings.IsOn("bandflux_crestgate") || !IsTonal(clues.channels, settings.Number("bandflux_crestgate"));
}

}  // namespace

Detection FluxDetector::Update(const Settings& settings, const OnsetClues& clues) {
  // The thresholds count in doublings.
  constexpr float kScale = 1 / kLn2;
  const BandValues weighted = {kScale * clues.flux[kBass] * settings.Number("bandflux_bassweight"),
                               kScale * clues.flux[kMid] * settings.Number("bandflux_midweight"),
                               kScale * clues.flux[kHigh] * settings.Number("bandflux_highweight")};
  const float before = flux_;
  flux_ = Weighted(weighted, {1, 1, 1}) + clues.phase_deviation;
  const float ratio = ThresholdRatio(settings, weighted);
  const bool found =
      ratio >= 1 && flux_ - before >= settings.Number("bandflux_onsetdelta") && PassesGates(settings, clues, ratio);

  // Onsets stay out of the means, or a run of loud ones would hide the next.
  if (!found) {
    Follow(mean_, flux_, 0.5F);
    for (size_t band = 0; band < kBandCount; ++band) Follow(band_means_[band], weighted[band], 0.5F);
  }
  return AwaitDecay(settings, found ? DetectionAt(ratio) : Detection{});
}

float FluxDetector::ThresholdRatio(const Settings& settings, const BandValues& weighted) const {
  const float margin = settings.Number("bandflux_thresh");
  float ratio = flux_ / (2 * mean_ + margin);
  if (!settings.IsOn("bandflux_perbandthresh")) return ratio;
  for (size_t band = 0; band < kBandCount; ++band)
    ratio = Max(ratio, weighted[band] / (settings.Number("bandflux_perbandmult") * (band_means_[band] + margin / 3)));
  return ratio;
}

Detection FluxDetector::AwaitDecay(const Settings& settings, Detection detection) {
  const int frames = settings.IsOn("bandflux_decayratio") ? settings.Whole("bandflux_decayframes") : 0;
  if (frames == 0) {
    frames_to_wait_ = 0;
    return detection;
  }
  if (frames_to_wait_ == 0) {
    pending_ = detection;
    pending_peak_ = flux_;
    frames_to_wait_ = detection.strength > 0 ? frames : 0;
    return {};
  }
  pending_peak_ = Max(pending_peak_, flux_);
  --frames_to_wait_;
  if (flux_ > settings.Number("bandflux_decayratio") * pending_peak_) return {};
  frames_to_wait_ = 0;
  return pending_;
}

}  // namespace tactus::fw
