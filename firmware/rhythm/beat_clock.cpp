#include "firmware/rhythm/beat_clock.h"

#include "firmware/base/math.h"
#include "firmware/base/time.h"

namespace tactus::fw {
namespace {

// The value of `beatoffset` at which beats fall exactly where the tracker expects them.
constexpr float kOnTimeBeatOffset = 5;
// A beat that the phase has jumped past is still shown if it is no later than this.
constexpr float kLatestBeatFrames = 2.5F;
constexpr float kLeastBeatSpacing = 0.55F;

}  // namespace

std::optional<uint16_t> BeatClock::Advance(const Settings& settings, float period_frames, float phase,
                                           float delay_frames) {
  frames_since_beat_ = Min(frames_since_beat_ + 1, 1000);
  if (period_frames <= 0) {
    phase_ = stability_ = 0;
    return std::nullopt;
  }
  const float lead_frames = delay_frames + settings.Number("beatoffset") - kOnTimeBeatOffset;
  phase_ = Fraction(phase + lead_frames / period_frames);

  const float frames_ahead = phase_ * period_frames <= kLatestBeatFrames ? 0 : (1 - phase_) * period_frames;
  const float interval = frames_since_beat_ + frames_ahead;
  if (frames_ahead >= 1 || interval < kLeastBeatSpacing * period_frames) return std::nullopt;

  intervals_.Push(interval);
  MeasureStability(settings);
  frames_since_beat_ = -frames_ahead;
  return static_cast<uint16_t>(frames_ahead * kFrameSamples);
}

void BeatClock::MeasureStability(const Settings& settings) {
  const auto count = static_cast<size_t>(settings.Whole("stabilitywin"));
  const float mean = SumOf(count, [&](size_t age) { return intervals_[age]; }) / static_cast<float>(count);
  const float variance =
      SumOf(count, [&](size_t age) { return Square(intervals_[age] - mean); }) / static_cast<float>(count);
  stability_ = Ramp(Sqrt(variance) / mean, 0.2F, 0);
}

}  // namespace tactus::fw
