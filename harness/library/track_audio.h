#pragma once

#include <functional>
#include <span>
#include <stop_token>

#include "harness/audio/audio.h"
#include "harness/labels/track.h"

namespace tactus {

// The track's window, decoded or generated. Safe to call from several threads.
Audio LoadAudio(const Track& track, int sample_rate_hz);

// The same samples, handed over in blocks. Throws Interrupted after `stop`.
void StreamWindow(const Track& track, int sample_rate_hz, const std::function<void(std::span<const float>)>& consume,
                  const std::stop_token& stop);

}  // namespace tactus
