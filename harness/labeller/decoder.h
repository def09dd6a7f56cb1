#pragma once

#include <span>
#include <vector>

#include "harness/labeller/network.h"

namespace tactus::labeller {

// The rows of the likeliest beats, from the last at or before row 0 to the first at or after the end. `opinion` has a
// belief for each row.
std::vector<int> DecodeBeats(std::span<const Belief> opinion);

// The place among the network's tempos of beats this far apart.
float TempoPlace(float interval_rows);

}  // namespace tactus::labeller
