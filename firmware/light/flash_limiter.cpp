#include "firmware/light/flash_limiter.h"

#include "firmware/base/math.h"

namespace tactus::fw {
namespace {

// The smallest change that counts, as a share of full. WCAG's are 0.1, and 20/320 for red.
constexpr std::array<float, 3> kFlashSteps = {0.095F, 0.06F, 0.095F};
// With room for pictures that reach the LEDs unevenly.
constexpr float kFlashWindowSeconds = 1.02F;
// A flash that was held back comes up slowly, so that it does not look like a late beat.
constexpr float kLimiterReleaseSeconds = 0.3F;

}  // namespace

void FlashLimiter::Rises::Age(float seconds) {
  for (float& age_s : ages_s_) age_s = Min(age_s + seconds, 9);
}

float FlashLimiter::Rises::Ceiling(float step) const {
  constexpr float kNoCeiling = 1e6F;
  constexpr float kSafeShareOfStep = 0.7F;
  return rising_ || ages_s_.back() >= kFlashWindowSeconds ? kNoCeiling : extreme_ + kSafeShareOfStep * step;
}

void FlashLimiter::Rises::Note(float level, float step) {
  if (rising_ ? level > extreme_ : level < extreme_) {
    extreme_ = level;
    if (rising_) ages_s_.front() = 0;
  } else if (Abs(level - extreme_) >= step) {
    extreme_ = level;
    rising_ = !rising_;
    if (rising_) ages_s_ = {0, ages_s_[0], ages_s_[1]};
  }
}

void FlashLimiter::Limit(std::span<uint8_t> wire, float full, float seconds) {
  Levels levels = Measure(wire);
  float allowed = 1;
  for (size_t i = 0; i < levels.size(); ++i) {
    rises_[i].Age(seconds);
    const float ceiling = rises_[i].Ceiling(kFlashSteps[i] * full);
    if (levels[i] > ceiling) allowed = Min(allowed, ceiling / levels[i]);
  }
  gain_ = Min(allowed, gain_ + seconds / kLimiterReleaseSeconds);
  if (gain_ < 1) {
    const auto scale = static_cast<uint32_t>(gain_ * 65536);
    for (uint8_t& byte : wire) byte = static_cast<uint8_t>(byte * scale >> 16);
    levels = Measure(wire);
  }
  for (size_t i = 0; i < levels.size(); ++i) rises_[i].Note(levels[i], kFlashSteps[i] * full);
}

FlashLimiter::Levels FlashLimiter::Measure(std::span<const uint8_t> wire) const {
  const auto [red_at, green_at, blue_at] = offsets_;
  int32_t red = 0;
  int32_t green = 0;
  int32_t blue = 0;
  int32_t saturated = 0;
  for (const uint8_t* led = wire.data(); led != wire.data() + wire.size(); led += 3) {
    red += led[red_at];
    green += led[green_at];
    blue += led[blue_at];
    const int32_t excess = led[red_at] - led[green_at] - led[blue_at];
    saturated += excess > 0 ? excess : 0;
  }
  const auto mean = [&](int32_t sum) { return 3 * static_cast<float>(sum) / static_cast<float>(wire.size()); };
  return {0.2126F * mean(red) + 0.7152F * mean(green) + 0.0722F * mean(blue), mean(saturated),
          mean(red + green + blue) / 3};
}

}  // namespace tactus::fw
