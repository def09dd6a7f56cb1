#pragma once

#include <span>
#include <vector>

#include "harness/labeller/network.h"
#include "harness/labeller/spectrogram.h"
#include "harness/labels/track.h"

namespace tactus::labeller {

// Where the decoder's beats, which never stop, are to be dropped. Both are sorted and apart.

// Before the first sound, after the last, and in gaps of seconds.
std::vector<Window> SilentStretches(std::span<const SpectrumRow> rows);
// Where the network is sure for seconds on end that there is no beat, as in talk.
std::vector<Window> BeatlessStretches(std::span<const Belief> opinion);

}  // namespace tactus::labeller
