#pragma once

#include <span>

#include "harness/labels/track.h"

namespace tactus {

// Beat F1 against the labels as they are, at double tempo or at half tempo, whichever suits the beats best. One level
// holds throughout, so a tracker that jumps between them loses. Unlike AMLt it does not forgive the off-beat. Both
// lists are sorted.
double OctaveF1(std::span<const double> labels_s, std::span<const double> beats_s, std::span<const Window> unscored);

}  // namespace tactus
