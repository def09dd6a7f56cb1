#include "firmware/rhythm/interval_histogram.h"

#include "firmware/base/smoothing.h"

namespace tactus::fw {

void IntervalHistogram::Update(float transient) {
  for (Onset& onset : onsets_) onset.age_frames = Min(onset.age_frames + 1, 1000);
  for (float& count : counts_) Follow(count, 0, 5);
  if (transient <= 0) return;
  for (const Onset& earlier : onsets_) Count(earlier.age_frames, earlier.strength * transient);
  onsets_[next_] = {0, transient};
  next_ = (next_ + 1) % onsets_.size();
}

// The tolerance is a share of the interval, so that it favours no tempo.
void IntervalHistogram::Count(float interval_frames, float weight) {
  constexpr int kReachBins = 4;
  const float centre = BpmToBin(FramesToBpm(interval_frames));
  for (int bin = FloorToInt(centre) - kReachBins + 1; bin <= FloorToInt(centre) + kReachBins; ++bin) {
    if (bin < 0 || bin >= static_cast<int>(kTempoBins)) continue;
    counts_[static_cast<size_t>(bin)] += weight * (1 - Abs(static_cast<float>(bin) - centre) / kReachBins);
  }
}

}  // namespace tactus::fw
