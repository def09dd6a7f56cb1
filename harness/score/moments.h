#pragma once

#include <cstddef>
#include <vector>

#include "harness/labels/track.h"
#include "harness/score/events.h"

namespace tactus {

inline constexpr double kMomentS = 15;

// How a device did in a short stretch of a play.
struct Moment {
  Window window;
  size_t hits = 0;
  size_t misses = 0;
  size_t false_beats = 0;
};

// The scored part of the window, cut into stretches of kMomentS; the last may be shorter. Beats are matched over the
// whole of it, so a cut parts no beat from its label.
std::vector<Moment> ScoreMoments(const Labels& labels, Window window, const Events& events);

}  // namespace tactus
