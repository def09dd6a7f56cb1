#pragma once

#include <cstdint>
#include <span>

namespace tactus::fw {

// What the PDM block makes of `sound`, where ±1 is full scale at unity gain: amplified by `gain` (0 to 80 in steps of
// 0.5 dB, 40 is unity), rounded and clipped. Both spans have the same length.
void DigitizeSound(std::span<const float> sound, uint8_t gain, std::span<int16_t> samples);

}  // namespace tactus::fw
