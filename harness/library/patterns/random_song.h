#pragma once

#include <cstdint>

#include "harness/library/patterns/pattern.h"

namespace tactus {

// A song of at least `duration_s` whose style, tempo, key and parts come from the seed. Unlike the fixed patterns,
// which each ask one question, a set of these has the spread of tempo and syncopation that tells settings apart.
Pattern RandomSong(uint64_t seed, double duration_s);

}  // namespace tactus
