#pragma once

#include <cstdint>
#include <optional>

#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

inline constexpr uint8_t kUnityMicGain = 40;
inline constexpr uint8_t kBootMicGain = 60;
inline constexpr uint8_t kMaxMicGain = 80;

// What the hardware multiplies samples by.
constexpr float MicGainFactor(uint8_t gain) { return DecibelsToGain(0.5F * static_cast<float>(gain - kUnityMicGain)); }

// Chooses the microphone's hardware gain: slowly towards `hwtarget` as far as the peaks leave room, and down at once
// when a frame clips.
class GainControl {
 public:
  // The mean and the largest absolute sample, 0 to 1, of a frame recorded at gain().
  void Update(const Settings& settings, float raw_level, float raw_peak);

  void Lock(uint8_t gain);
  void Unlock() { locked_ = false; }
  std::optional<uint8_t> lock() const { return locked_ ? std::optional(gain_) : std::nullopt; }

  // For the next frame.
  uint8_t gain() const { return gain_; }

 private:
  uint8_t ChooseGoal(float target_level, int most_steps) const;

  uint8_t gain_ = kBootMicGain;
  uint8_t goal_ = kBootMicGain;
  bool locked_ = false;
  float seconds_since_choice_ = 0;
  // Both as they would be at unity gain, so that a step does not disturb them.
  RunningMean level_;
  float peak_ = 0;
};

}  // namespace tactus::fw
