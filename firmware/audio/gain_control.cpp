#include "firmware/audio/gain_control.h"

#include <algorithm>

namespace tactus::fw {
namespace {

constexpr float kClippingPeak = 0.99F;
constexpr float kHighestWantedPeak = 0.7F;
constexpr float kHeavyClippingLevel = 0.4F;
constexpr float kSlowGainSeconds = 30;

int GainStepsBetween(float level, float wanted_level) {
  return RoundToInt(2 * GainToDecibels(wanted_level / Max(level, 1e-6F)));
}

}  // namespace

void GainControl::Update(const Settings& settings, float raw_level, float raw_peak) {
  const float factor = MicGainFactor(gain_);
  const bool fast = settings.IsOn("fastagc") && level_.value() * factor < settings.Number("fastagcthresh");
  level_.Add(raw_level / factor, fast ? settings.Number("fastagctau") : kSlowGainSeconds);
  Follow(peak_, 0, kSlowGainSeconds);
  peak_ = Max(peak_, raw_peak / factor);
  if (locked_) return;

  seconds_since_choice_ += kFrameSeconds;
  if (raw_peak >= kClippingPeak) {
    gain_ = goal_ = static_cast<uint8_t>(std::max(gain_ - (raw_level > kHeavyClippingLevel ? 12 : 6), 0));
    seconds_since_choice_ = 0;
  } else if (seconds_since_choice_ >= (fast ? settings.Number("fastagcperiod") / 1000 : kSlowGainSeconds)) {
    goal_ = ChooseGoal(settings.Number("hwtarget"), fast ? 12 : 6);
    seconds_since_choice_ = 0;
  }
  // One step a frame: the hardware may change gain part of the way through a block, and half a decibel is no onset.
  if (gain_ < goal_) ++gain_;
  if (gain_ > goal_) --gain_;
}

void GainControl::Lock(uint8_t gain) {
  gain_ = goal_ = std::min(gain, kMaxMicGain);
  locked_ = true;
}

uint8_t GainControl::ChooseGoal(float target_level, int most_steps) const {
  const float factor = MicGainFactor(gain_);
  const int steps = std::min(GainStepsBetween(level_.value() * factor, target_level),
                             GainStepsBetween(peak_ * factor, kHighestWantedPeak));
  return static_cast<uint8_t>(std::clamp(gain_ + std::clamp(steps, -most_steps, most_steps), 0, int{kMaxMicGain}));
}

}  // namespace tactus::fw
