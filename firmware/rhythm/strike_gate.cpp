#include "firmware/rhythm/strike_gate.h"

namespace tactus::fw {
namespace {

// Three strikes in two seconds open the gate; a chord change every two seconds never does.
constexpr float kEvidencePerStrike = 0.5F;
constexpr float kEvidenceSeconds = 2.5F;
constexpr float kEvidenceToOpen = 1;
// Just under one full strike, so that a single drum hit keeps an open gate open.
constexpr float kEvidenceToRenew = 0.4F;
// Four bars of drums earn the whole hold.
constexpr float kHoldSecondsPerStrike = 1.5F;
// A breakdown of eight bars and two to spare, and no less than eight bars at 120 BPM if the tempo is too fast or
// unknown.
constexpr float kLongestHoldBeats = 40;
constexpr float kLongestHoldAtLeastSeconds = 16;
// Longer than a beat at the slowest tempo, 40 BPM.
constexpr float kLongestQuietSeconds = 2;
// A strike of this size or more is beyond doubt.
constexpr float kClearStrike = 0.5F;
// A flam or an echo is no second strike. Beats at 240 BPM are still further apart than this.
constexpr float kLeastStrikeSpacingSeconds = 0.15F;
// A lull is a missed beat at 60 BPM, after strikes as hard as a drum's: gaps between soft notes are none.
constexpr float kLullSeconds = 1.1F;
constexpr float kLeastDrumHeight = 0.25F;
// Shares of the music's level: within 12 dB any sound counts as the music going on, and within 30 dB held notes do.
constexpr float kAnySoundShare = 0.25F;
constexpr float kHeldNotesShare = 0.03F;
// Averaged over 0.3 s, the spectrum of noise bends by less than this share of its height, and that of notes by more.
constexpr float kToneSeconds = 0.3F;
constexpr float kLeastBendOfNotes = 0.45F;

}  // namespace

void StrikeGate::Update(const FrontEnd& front_end, float period_frames) {
  const float strike = Strike(front_end);
  Follow(evidence_, 0, kEvidenceSeconds);
  evidence_ += kEvidencePerStrike * strike;
  hold_s_ = Max(hold_s_ - kFrameSeconds, 0);
  quiet_s_ = StillSounding(front_end) || strike > kClearStrike ? 0 : quiet_s_ + kFrameSeconds;

  if (strike > 0 && evidence_ >= (open() ? kEvidenceToRenew : kEvidenceToOpen)) {
    // The hold is earned, so that three knocks on a door do not buy ten bars.
    earned_s_ = Min(earned_s_ + kHoldSecondsPerStrike,
                    Max(kLongestHoldBeats * period_frames * kFrameSeconds, kLongestHoldAtLeastSeconds));
    hold_s_ = Max(earned_s_, kLongestQuietSeconds);
    music_loudness_ = front_end.loudness();
    quiet_s_ = 0;
  }
  if (!open() || quiet_s_ > kLongestQuietSeconds) hold_s_ = earned_s_ = quiet_s_ = 0;
}

bool StrikeGate::in_lull() const {
  return open() && seconds_since_strike_ > kLullSeconds && usual_height_ > kLeastDrumHeight;
}

float StrikeGate::Strike(const FrontEnd& front_end) {
  new_sound_.Push(front_end.new_sound());
  const bool hi_hat = was_treble_;
  was_treble_ = IsNearlyAllTreble(front_end.spectrum().channels());
  seconds_since_strike_ = Min(seconds_since_strike_ + kFrameSeconds, 10);

  const bool peaked = new_sound_[1] >= new_sound_[0] && new_sound_[1] > new_sound_[2];
  if (!peaked || hi_hat || seconds_since_strike_ < kLeastStrikeSpacingSeconds) return 0;

  // What came just before is taken off, so that one long swell is not many strikes.
  const float height = new_sound_[1] - Min(new_sound_[4], new_sound_[5]);
  const float strike = Ramp(height, NewSound::kMostFromNoise, 2 * NewSound::kMostFromNoise);
  if (strike > kClearStrike) {
    seconds_since_strike_ = 0;
    usual_height_ = Lerp(usual_height_, Min(height, 1), 0.1F);
  }
  return strike;
}

bool StrikeGate::StillSounding(const FrontEnd& front_end) {
  auto& mean = mean_channels_;
  for (size_t c = 0; c < kToneChannels; ++c) Follow(mean[c], front_end.spectrum().channels()[c + 2], kToneSeconds);
  const float share = front_end.microphone().rms() / (music_loudness_ + 1e-9F);
  return share > kAnySoundShare || (share >= kHeldNotesShare && HearsHeldNotes());
}

bool StrikeGate::HearsHeldNotes() const {
  const auto& mean = mean_channels_;
  const float bends = SumOf(kToneChannels - 2, [&](size_t c) { return Abs(mean[c] - 2 * mean[c + 1] + mean[c + 2]); });
  return bends > kLeastBendOfNotes * SumOf(kToneChannels - 2, [&](size_t c) { return mean[c + 1]; });
}

}  // namespace tactus::fw
