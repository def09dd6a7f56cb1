#pragma once

#include <span>
#include <vector>

#include "harness/labeller/network.h"

namespace tactus::labeller {

// Those of the beats, given as rows of `opinion`, that begin a bar of three or four.
std::vector<int> FindDownbeats(std::span<const Belief> opinion, std::span<const int> beat_rows);

}  // namespace tactus::labeller
