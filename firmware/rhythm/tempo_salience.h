#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "firmware/rhythm/onset_periodicity.h"
#include "firmware/rhythm/tempo.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// How good a beat each tempo would make: its periodicity, weighted by how readily people tap at it.
class TempoSalience {
 public:
  static constexpr size_t kPeaks = 4;

  // Call once a frame, with the period now believed, or 0. True in the frames in which the curve and its peaks are
  // new: four times a second, once a second has been heard, and never in a lull.
  bool Update(const TrackerInput& input, float period_frames);

  // 1 at the best tempo, and 0 outside `bpmmin` to `bpmmax`.
  const TempoCurve& curve() const { return curve_; }
  float At(float period_frames) const;
  // The periods of the highest peaks, best first; there may be none.
  std::span<const float> peaks() const { return {peaks_.data(), peak_count_}; }

  const OnsetPeriodicity& periodicity() const { return periodicity_; }

  // A tracker's answer for this period and phase. `sureness`, from 0 to 1, scales the confidence.
  BeatEstimate Estimate(float period_frames, float phase, float sureness) const;

 private:
  void Weigh(const Settings& settings);
  void FindPeaks(const Settings& settings);

  OnsetPeriodicity periodicity_;
  TempoCurve curve_{};
  std::array<float, kPeaks> peaks_{};
  size_t peak_count_ = 0;
  int frames_to_update_ = static_cast<int>(kFramesPerSecond);
};

inline float LimitPeriod(const TempoRange& range, float period_frames) {
  return BpmToFrames(range.Limit(FramesToBpm(period_frames)));
}

// Whether two periods differ by less than this share.
constexpr bool NearlySamePeriod(float a, float b, float tolerance) { return Abs(a - b) < tolerance * b; }

}  // namespace tactus::fw
