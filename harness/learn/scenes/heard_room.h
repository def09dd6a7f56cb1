#pragma once

#include <span>
#include <vector>

#include "harness/learn/scenes/sound.h"

namespace tactus::learn {

// What was played, and what a microphone heard of it on the same clock.
struct HeardPlay {
  Sound played;
  Sound heard;
};

struct HeardRoom {
  Sound response;             // of loudspeaker, room and microphone together
  std::vector<Sound> others;  // for each play, what the music does not account for
  double explained = 0;       // the share of the heard power that it does
};

// From the plays that one microphone heard.
HeardRoom EstimateRoom(std::span<const HeardPlay> plays);

}  // namespace tactus::learn
