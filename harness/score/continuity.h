#pragma once

#include <span>

namespace tactus {

// Shares of beats that are right in both phase and period (Davies, Degara and Plumbley, 2009).
struct Continuity {
  double longest_run = 0;
  double total = 0;
};

// CMLc and CMLt.
Continuity ContinuityAtLabelledLevel(std::span<const double> labels_s, std::span<const double> beats_s);

// AMLc and AMLt: the off-beat, double tempo and half tempo also count.
Continuity ContinuityAtAnyLevel(std::span<const double> labels_s, std::span<const double> beats_s);

}  // namespace tactus
