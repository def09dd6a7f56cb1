#pragma once

#include <vector>

#include "harness/labels/track.h"
#include "harness/library/patterns/pattern.h"

namespace tactus {

struct PatternNote {
  Voice voice = Voice::kKick;
  double time_s = 0;
  double length_s = 0;
  double gain = 0;
  std::vector<int> pitches;  // in semitones above the voice's own C; several for a chord
};

// A pattern laid out in time. The notes and the labels come from the same numbers, so the labels are exact.
struct Sequence {
  std::vector<PatternNote> notes;
  Labels labels;
  double duration_s = 0;
};

Sequence SequencePattern(const Pattern& pattern);

}  // namespace tactus
