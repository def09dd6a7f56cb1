#include "firmware/boards/host/microphone.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "firmware/base/vectorised.h"

namespace tactus::fw {
namespace {

constexpr auto kFullScaleAtGain = [] {
  constexpr double kHalfDecibel = 1.0592537251772889;
  std::array<float, 81> scales{};
  double scale = 32768 / 10.0;
  for (float& entry : scales) {
    entry = static_cast<float>(scale);
    scale *= kHalfDecibel;
  }
  return scales;
}();

}  // namespace

TACTUS_VECTORISED
void DigitizeSound(std::span<const float> sound, uint8_t gain, std::span<int16_t> samples) {
  // Adding and removing this rounds to the nearest whole number, in a way that compilers vectorise.
  constexpr float kRounder = 12582912;
  const float scale = kFullScaleAtGain[std::min<size_t>(gain, kFullScaleAtGain.size() - 1)];
  for (size_t i = 0; i < sound.size(); ++i) {
    const float clipped = std::min(32767.0F, std::max(-32768.0F, sound[i] * scale));
    samples[i] = static_cast<int16_t>(static_cast<int32_t>((clipped + kRounder) - kRounder));
  }
}

}  // namespace tactus::fw
