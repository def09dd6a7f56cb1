#pragma once

#include <vector>

#include "harness/labels/track.h"

// Beats that carry their downbeat marks with them, so that an edit can move both at once.
namespace tactus {

struct MarkedBeat {
  double time_s = 0;
  bool is_downbeat = false;
};
using MarkedBeats = std::vector<MarkedBeat>;  // sorted

MarkedBeats GridWithin(const Labels& labels, const Window& stretch);
// Puts `grid` in place of the stretch's beats, but for any that have left the track or run into another beat.
void ReplaceBeats(Labels& labels, const Window& stretch, const MarkedBeats& grid, double duration_s);

// The median; the grid must have two beats.
double UsualGapSeconds(const MarkedBeats& grid);
// The median, or 4 without two downbeats.
int BeatsPerBar(const MarkedBeats& grid);
// Or else the first beat, or else 0.
double FirstDownbeatSeconds(const MarkedBeats& grid);

// The beat nearest to `anchor_s` stays, or begins a bar.
MarkedBeats Halved(const MarkedBeats& grid, double anchor_s);
void CountBars(MarkedBeats& grid, double anchor_s, int beats_per_bar);
// Neither puts a beat into a pause.
MarkedBeats Doubled(const MarkedBeats& grid);
MarkedBeats OnTheOffBeat(const MarkedBeats& grid);

}  // namespace tactus
