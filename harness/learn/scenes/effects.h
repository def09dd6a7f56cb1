#pragma once

// What loudspeakers, rooms and microphones do to sound. None of it delays the sound, so beats stay where they were.

#include <cstddef>
#include <span>

#include "harness/learn/scenes/sound.h"

namespace tactus::learn {

inline constexpr size_t kLongestResponse = SamplesOf(1.75);

// 6 dB an octave.
Sound LowPassed(Sound sound, double corner_hz);
// 12 dB an octave.
Sound HighPassed(Sound sound, double corner_hz);
// Through a random tone control, whose bands stray by about `depth_db`.
Sound Equalised(Dice& dice, Sound sound, double depth_db);
// Near a stage the bass is far louder than the rest, and clips the microphone.
Sound Overloaded(Dice& dice, Sound sound);

// As long as `sound`. The response is no longer than kLongestResponse.
Sound Convolved(std::span<const float> sound, std::span<const float> response);
// The impulse response of a made-up room.
Sound RandomResponse(Dice& dice);

}  // namespace tactus::learn
