#pragma once

#include <span>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/device/collector.h"

namespace tactus {

// The delays of speaker and air that can be measured. A sound server can sound a little ahead of what it reports.
inline constexpr double kLeastClickDelaySeconds = -0.1;
inline constexpr double kMostClickDelaySeconds = 0.8;

// Unevenly spaced, so that only one delay lines them all up. Each round lasts about two seconds.
std::vector<double> ClickTimes(int rounds);
// It ends with the last click.
Audio RenderClicks(std::span<const double> times_s, int sample_rate_hz);

struct HeardClicks {
  size_t count = 0;  // of those that stood out at one and the same delay
  double delay_s = 0;
  double uncertainty_s = 0;
  double click_level = 0;
  double noise_level = 0;
};

// `levels` are in order, on the clock of the click times.
HeardClicks FindClicks(std::span<const LevelSample> levels, std::span<const double> times_s);

}  // namespace tactus
