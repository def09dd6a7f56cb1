#pragma once

#include "firmware/audio/bands.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// Describes the last three seconds or so: drums move the spectrum's centre about and make peaks; a drone does neither.
class ContentDescriptors {
 public:
  void Update(const Channels& channels, float rms);

  // The standard deviation of the spectral centroid, in channels.
  float centroid_variability() const { return Sqrt(centroid_variance_.value()); }
  // Peak over mean level.
  float crest_factor() const { return peak_rms_ / (mean_rms_.value() + 1e-9F); }
  // Both together: 0 for a drone, 1 for drums.
  float percussiveness() const;

 private:
  RunningMean centroid_;
  RunningMean centroid_variance_;
  RunningMean mean_rms_;
  float peak_rms_ = 0;
};

}  // namespace tactus::fw
