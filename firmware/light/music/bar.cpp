#include "firmware/light/music/bar.h"

#include <algorithm>

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr float kDriftingBeatSeconds = 2;
constexpr int kBeatsCountedUnheard = 16;
constexpr float kOtherBeatsKick = 0.5F;
constexpr float kUnsureKick = 0.7F;
// Beyond three beats a second, only every second one is shown.
constexpr float kShortestKickSeconds = 0.345F;

// The tracker must count straight on for this many beats to move a count that was trusted, or one that was not.
constexpr int kBeatsToOverrule = 8;
constexpr int kBeatsToAdopt = 3;
// Each beat that bears the count out adds up to 1, by how clear the tracker's choice was.
constexpr float kTrustToBeSure = 6;
constexpr float kTrustToStaySure = 1.5F;
constexpr float kMostTrust = 8;
constexpr float kUnclearMargin = 2;
constexpr float kClearMargin = 6;

}  // namespace

void Bar::Update(const MusicState& music, const Groove& groove, float seconds) {
  began_ = false;
  on_beat_ = music.beat && groove.hears_beats();
  if (on_beat_) {
    beat_seconds_ = 60 / Max(music.bpm, 40);
    // The count may just have run on by itself.
    if (beats_unheard_ == 0 || beat_age_ > 0.3F) CountOn();
    beat_age_ = 0;
    beats_unheard_ = 0;
    Reconcile(music);
  } else {
    beat_age_ += seconds / beat_seconds_;
    if (beat_age_ > (beats_unheard_ == 0 ? 1.3F : 1)) {
      CountOn();
      beat_age_ -= 1;
      beats_unheard_ = std::min(beats_unheard_ + 1, kBeatsCountedUnheard);
      trust_ = Max(trust_ - 1, 0);
    }
  }
  if (beats_unheard_ >= kBeatsCountedUnheard) Approach(beat_seconds_, kDriftingBeatSeconds, seconds, 4);
  sure_ = trust_ >= (sure_ ? kTrustToStaySure : kTrustToBeSure);
  Travel(seconds / beat_seconds_);

  Approach(kick_, 0, seconds, 0.35F * beat_seconds_);
  Approach(accent_, 0, seconds, 0.5F * beat_seconds_);
  if (!on_beat_ || (beat_seconds_ < kShortestKickSeconds && place_ % 2 == 1)) return;
  kick_ = Max(kick_, groove.lock() * (!sure_ ? kUnsureKick : place_ == 0 ? 1 : kOtherBeatsKick));
  if (on_downbeat()) accent_ = groove.lock();
}

float Bar::beat_phase() const { return Min(beat_age_, 0.999F); }

void Bar::CountOn() {
  ++beats_;
  place_ = (place_ + 1) % beats_per_bar_;
  began_ = place_ == 0;
  bars_ += began_ ? 1 : 0;
}

void Bar::Reconcile(const MusicState& music) {
  const int told = music.beat_in_bar;
  const bool counts_on = told != 0 && last_told_ != 0 && (told == last_told_ + 1 || (told == 1 && last_told_ >= 3));
  steady_beats_ = counts_on ? std::min(steady_beats_ + 1, kBeatsToOverrule) : 0;
  const int told_length = told == 4 ? 4 : told == 1 && last_told_ == 3 ? 3 : beats_per_bar_;
  last_told_ = told;
  if (told == place_ + 1) {
    trust_ = Clamp(trust_ + Lerp(-0.25F, 1, Ramp(music.bar_margin, kUnclearMargin, kClearMargin)), 0, kMostTrust);
    return;
  }
  trust_ = Max(trust_ - 1.5F, 0);
  if (steady_beats_ < (sure_ ? kBeatsToOverrule : kBeatsToAdopt)) return;
  beats_per_bar_ = told_length;
  place_ = std::min(told, beats_per_bar_) - 1;
  began_ = false;
  trust_ = 0;
}

void Bar::Travel(float beats) {
  constexpr float kBarsOfTravel = 8;
  const float step = beats / static_cast<float>(beats_per_bar_);
  const float behind = WrapTurns(phase() - travel_ - step);
  travel_ += step + Clamp(behind * Min(1, 3 * beats), -0.7F * step, 1.5F * step);
  if (travel_ >= kBarsOfTravel) travel_ -= kBarsOfTravel;
}

}  // namespace tactus::fw
