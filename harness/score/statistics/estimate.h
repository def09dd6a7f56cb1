#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace tactus {

// How often a verdict may be wrong, and what a 95 % interval leaves out.
inline constexpr double kAlpha = 0.05;

struct Interval {
  double low = 0;
  double high = 0;
};

// A mean over tracks, and how well it is known.
struct Estimate {
  size_t count = 0;
  double mean = 0;
  double deviation = 0;  // between tracks
  double standard_error = 0;
  double degrees_of_freedom = 0;

  // Unbounded with fewer than two tracks.
  Interval IntervalAt(double alpha = kAlpha) const;
  // Two-sided, against a true mean of zero; 1 with fewer than two tracks.
  double PValue() const;
};

// `least_deviation` keeps a few values that happen to agree from passing for certainty.
Estimate EstimateMean(std::span<const double> values, double least_deviation = 0);

// The tracks with which a paired test at `alpha` finds a true `difference` four times in five.
size_t TracksNeeded(double difference, double deviation, double alpha);

// Pearson's; nothing when either side does not vary.
std::optional<double> CorrelationOf(std::span<const double> x, std::span<const double> y);

}  // namespace tactus
