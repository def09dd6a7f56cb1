#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/bands.h"
#include "firmware/base/autocorrelation.h"
#include "firmware/base/history.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

// Gives more say to the bands whose flux repeats. It works at half the frame rate, which is plenty for that.
class AdaptiveBandWeights {
 public:
  // Returns `base` with the same sum, shared out anew.
  BandValues Update(const BandValues& flux, const BandValues& base);

 private:
  static constexpr size_t kLags = 64;

  struct BandRhythm {
    void Add(float flux);

    RunningMean mean;
    History<kLags> centred;
    Autocorrelation<kLags> autocorrelation;
    float periodicity = 0;
  };

  std::array<BandRhythm, kBandCount> bands_;
  BandValues first_of_pair_{};
  bool has_first_ = false;
};

}  // namespace tactus::fw
