#pragma once

#include "harness/learn/scenes/song.h"

namespace tactus::learn {

// Generated music with exact labels, which keeps a network from forgetting what the user's library lacks: dance styles,
// waltzes and shuffles, bare drums and clicks, and pads and hi-hats that have no beat.
Song RehearsalSong(Dice& dice, SoundStore& store);

}  // namespace tactus::learn
