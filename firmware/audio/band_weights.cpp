#include "firmware/audio/band_weights.h"

#include "firmware/base/vectorised.h"

namespace tactus::fw {

TACTUS_VECTORISED
BandValues AdaptiveBandWeights::Update(const BandValues& flux, const BandValues& base) {
  if (has_first_) {
    for (size_t band = 0; band < kBandCount; ++band) bands_[band].Add(first_of_pair_[band] + flux[band]);
  }
  first_of_pair_ = flux;
  has_first_ = !has_first_;

  BandValues merit;
  for (size_t band = 0; band < kBandCount; ++band) merit[band] = 0.2F + bands_[band].periodicity;
  const float scale = Weighted({1, 1, 1}, base) / Max(Weighted(merit, base), 1e-6F);
  return {base[kBass] * merit[kBass] * scale, base[kMid] * merit[kMid] * scale, base[kHigh] * merit[kHigh] * scale};
}

// Called every other frame, so each time constant lasts twice as long as it says.
void AdaptiveBandWeights::BandRhythm::Add(float flux) {
  constexpr size_t kShortestLag = 9;
  centred.Push(FlushTiny(flux - mean.Add(flux, 0.5F)));
  autocorrelation.Update(centred.values(), 2.5F);
  const auto sums = autocorrelation.sums();
  const float highest = MaxOf(kLags - kShortestLag, [&](size_t i) { return sums[kShortestLag + i]; });
  Follow(periodicity, Clamp01(highest / (sums[0] + 1e-9F)), 0.5F);
}

}  // namespace tactus::fw
