#include "firmware/audio/content.h"

namespace tactus::fw {

void ContentDescriptors::Update(const Channels& channels, float rms) {
  constexpr float kSpanSeconds = 3;
  const float total = SumOf(kChannels, [&](size_t c) { return channels[c]; });
  const float moment =
      SumOf(kChannels, [&](size_t c) { return static_cast<float>(static_cast<int>(c)) * channels[c]; });
  const float centroid = total > 0 ? moment / total : centroid_.value();
  centroid_variance_.Add(Square(centroid - centroid_.Add(centroid, kSpanSeconds)), kSpanSeconds);

  mean_rms_.Add(rms, kSpanSeconds);
  Follow(peak_rms_, mean_rms_.value(), kSpanSeconds);
  peak_rms_ = Max(peak_rms_, rms);
}

float ContentDescriptors::percussiveness() const {
  return 0.5F * (Ramp(centroid_variability(), 2, 9) + Ramp(crest_factor(), 1.4F, 3));
}

}  // namespace tactus::fw
