#pragma once

#include <string>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/base/random.h"

namespace tactus::testing {

// The impulse response, as a WAV file, of a hall in which nearly all the sound comes off a far wall, 100 ms late. There
// the defaults are truly wrong, by more than any change of tracker or weights could hide.
inline std::string EchoingHall() {
  constexpr int kSamplesPerMs = 16;
  std::vector<float> response(250 * kSamplesPerMs);
  response[0] = 0.25F;
  Random random(1);
  for (int i = 95 * kSamplesPerMs; i < 110 * kSamplesPerMs; ++i)
    response[i] = static_cast<float>(random.Uniform(-0.9, 0.9));
  return EncodeWav({1000 * kSamplesPerMs, response});
}

}  // namespace tactus::testing
