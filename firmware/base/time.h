#pragma once

#include <cstddef>
#include <cstdint>

namespace tactus::fw {

inline constexpr uint32_t kSampleRateHz = 16000;
inline constexpr size_t kFrameSamples = 256;
inline constexpr float kFramesPerSecond = static_cast<float>(kSampleRateHz) / kFrameSamples;
inline constexpr float kFrameSeconds = static_cast<float>(kFrameSamples) / kSampleRateHz;

// Device time: microphone samples since boot. It wraps after 74 hours, so compare only through SamplesBetween.
using SampleTime = uint32_t;

constexpr int32_t SamplesBetween(SampleTime earlier, SampleTime later) { return static_cast<int32_t>(later - earlier); }

}  // namespace tactus::fw
