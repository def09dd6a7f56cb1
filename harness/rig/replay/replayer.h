#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "firmware/rhythm/neural/model.h"
#include "firmware/settings/settings.h"
#include "harness/labels/track.h"
#include "harness/rig/replay/captured_sound.h"
#include "harness/score/events.h"

namespace tactus {

// More listeners than this in one replay would share little more, and crowd each other out of the processor's cache.
inline constexpr size_t kMostListenersInAReplay = 32;

// For each of `configurations`, the events within `window` that the device would have reported. The sound is decoded
// once, and analysed once for all that agree on SoundStageValues and on the model. `models` has one for each
// configuration, or is empty for this build's own. Throws Interrupted after `stop`.
std::vector<Events> Replay(const CapturedSound& sound, std::span<const fw::Settings> configurations,
                           const Window& window, const std::stop_token& stop = {},
                           std::span<const fw::neural::Model> models = {});

}  // namespace tactus
