#pragma once

#include <cstdint>
#include <optional>

#include "harness/labels/track.h"

namespace tactus {

inline constexpr double kDefaultSampleS = 30;

// A seeded window of `length_s` within `range`, among those that steady, scored beats fill best; the whole range when
// that is no longer. Nothing when even the best is largely without them. Labels with no beats give the first window.
// With `makes_do`, any window with some steady beats will do.
std::optional<Window> ChooseWindow(const Labels& labels, Window range, double length_s, uint64_t seed,
                                   bool makes_do = false);

}  // namespace tactus
