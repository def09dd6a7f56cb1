#pragma once

#include <span>

#include "harness/preview/light_show.h"
#include "harness/preview/picture.h"

namespace tactus {

// One line of the picture holds this much; more music makes more lines.
inline constexpr double kStripLineS = 8;

// Time runs to the right. From the top: snapshots of the device, the mean light of each of its rows at every
// instant, the device's beats, the labelled beats if there are any, and the seconds.
Picture DrawTimeStrip(const LightShow& show, std::span<const double> labelled_beats_s);

}  // namespace tactus
