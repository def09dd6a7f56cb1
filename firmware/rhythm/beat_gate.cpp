#include "firmware/rhythm/beat_gate.h"

namespace tactus::fw {
namespace {

// Three strikes in two seconds open the gate; a chord change every two seconds never does.
constexpr float kEvidencePerStrike = 0.5F;
constexpr float kEvidenceSeconds = 2.5F;
constexpr float kEvidenceToOpen = 1;
constexpr float kEvidenceToRenew = 0.4F;
constexpr float kHoldSecondsPerStrike = 1.5F;
constexpr float kLongestHoldBeats = 40;
constexpr float kLongestQuietSeconds = 2;
// A strike of this size or more is beyond doubt.
constexpr float kClearStrike = 0.5F;

}  // namespace

void BeatGate::Update(const FrontEnd& front_end, float period_frames) {
  const float strike = Strike(front_end);
  Follow(evidence_, 0, kEvidenceSeconds);
  evidence_ += kEvidencePerStrike * strike;
  hold_s_ = Max(hold_s_ - kFrameSeconds, 0);
  quiet_s_ = StillSounding(front_end) || strike > kClearStrike ? 0 : quiet_s_ + kFrameSeconds;

  if (strike > 0 && evidence_ >= (open() ? kEvidenceToRenew : kEvidenceToOpen)) {
    // The hold is earned, so that three knocks on a door do not buy ten bars.
    earned_s_ = Min(earned_s_ + kHoldSecondsPerStrike, Max(kLongestHoldBeats * period_frames * kFrameSeconds, 16));
    hold_s_ = Max(earned_s_, kLongestQuietSeconds);
    music_loudness_ = front_end.loudness();
    quiet_s_ = 0;
  }
  if (!open() || quiet_s_ > kLongestQuietSeconds) hold_s_ = earned_s_ = quiet_s_ = 0;
}

// Gaps between soft notes are no lull.
bool BeatGate::in_lull() const { return open() && seconds_since_strike_ > 1.1F && usual_height_ > 0.25F; }

float BeatGate::Strike(const FrontEnd& front_end) {
  new_sound_.Push(front_end.new_sound());
  const bool hi_hat = was_treble_;
  was_treble_ = IsNearlyAllTreble(front_end.spectrum().channels());
  seconds_since_strike_ = Min(seconds_since_strike_ + kFrameSeconds, 10);

  const bool peaked = new_sound_[1] >= new_sound_[0] && new_sound_[1] > new_sound_[2];
  if (!peaked || hi_hat || seconds_since_strike_ < 0.15F) return 0;

  // What came just before is taken off, so that one long swell is not many strikes.
  const float height = new_sound_[1] - Min(new_sound_[4], new_sound_[5]);
  const float strike = Ramp(height, NewSound::kMostFromNoise, 2 * NewSound::kMostFromNoise);
  if (strike > kClearStrike) {
    seconds_since_strike_ = 0;
    usual_height_ = Lerp(usual_height_, Min(height, 1), 0.1F);
  }
  return strike;
}

// Anything within 12 dB of the music counts, and so do held notes within 30 dB. Averaged over time their spectrum stays
// jagged, where that of noise grows smooth.
bool BeatGate::StillSounding(const FrontEnd& front_end) {
  auto& mean = mean_channels_;
  for (size_t c = 0; c < kToneChannels; ++c) Follow(mean[c], front_end.spectrum().channels()[c + 2], 0.3F);
  const float share = front_end.microphone().rms() / (music_loudness_ + 1e-9F);
  if (share > 0.25F || share < 0.03F) return share > 0.25F;
  const float bends = SumOf(kToneChannels - 2, [&](size_t c) { return Abs(mean[c] - 2 * mean[c + 1] + mean[c + 2]); });
  return bends > 0.45F * SumOf(kToneChannels - 2, [&](size_t c) { return mean[c + 1]; });
}

}  // namespace tactus::fw
