#pragma once

#include <span>
#include <vector>

#include "harness/audio/audio.h"

namespace tactus {

inline constexpr int kAttackAnalysisRateHz = 16000;
inline constexpr double kAttackHopS = 0.004;

// How sharply the sound rises at each hop, as a multiple of the track's mean rise. It shares nothing with the
// firmware's detectors, so labels are not judged by what they are meant to judge.
class AttackCurve {
 public:
  struct Peak {
    double offset_s = 0;
    double height = 0;
  };

  explicit AttackCurve(std::vector<float> rises);

  // The mean of the curve at `offset_s` after each of the times.
  double MeanAt(std::span<const double> times_s, double offset_s) const;
  // The offset, within a range, at which that mean is highest.
  Peak HighestMean(std::span<const double> times_s, double from_offset_s, double to_offset_s) const;

 private:
  std::vector<float> rises_;
};

struct Attacks {
  AttackCurve bass;    // below about 150 Hz; flat when the track has no bass to speak of
  AttackCurve treble;  // everything above, where attacks are sharp enough to time
};

// `audio` is at kAttackAnalysisRateHz.
Attacks FindAttacks(const Audio& audio);

}  // namespace tactus
