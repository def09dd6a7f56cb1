#include "firmware/light/show.h"

#include <algorithm>

namespace tactus::fw {
namespace {

// The least time for which a look stays: if it no longer suits the music, and if it does.
constexpr float kShortestLookSeconds = 3;
constexpr float kShortestSuitedLookSeconds = 6;
// Without a downbeat to cut on: how long a look that does not suit the music is borne, and how long any look is.
constexpr float kUnsuitedSecondsWhenQuiet = 5;
constexpr float kUnsuitedSecondsWhenPlaying = 20;
constexpr float kLongestLookSeconds = 60;
constexpr float kShowFadeSeconds = 1.2F;
// For so long after the drop, the next look is a wild one.
constexpr float kDropSeconds = 3;

}  // namespace

Show::Show() {
  Change();
  changes_ = 0;
}

void Show::Update(const Scene& scene, const Settings& settings, float seconds) {
  FollowPassage(scene.dynamics, seconds);
  seconds_in_look_ += seconds;
  seconds_unsuited_ = Suits(look()) ? 0 : seconds_unsuited_ + seconds;
  if (IsTimeToCut(scene, settings)) {
    Change();
    fade_ = 1;
  }
  FadeIfOverdue(scene, seconds);
}

void Show::FollowPassage(const Dynamics& dynamics, float seconds) {
  seconds_since_drop_ = dynamics.dropped() ? 0 : Min(seconds_since_drop_ + seconds, 99);
  const bool quiet = dynamics.presence() < 0.5F || dynamics.calm() > (passage_ == Passage::kQuiet ? 0.25F : 0.65F);
  passage_ = seconds_since_drop_ < kDropSeconds ? Passage::kDrop : quiet ? Passage::kQuiet : Passage::kPlaying;
}

bool Show::Suits(const Look& candidate) const {
  if (passage_ == Passage::kQuiet) return candidate.mood == Mood::kSoft;
  return candidate.mood == Mood::kWild || (candidate.mood == Mood::kSteady && passage_ == Passage::kPlaying);
}

bool Show::IsTimeToCut(const Scene& scene, const Settings& settings) {
  const Bar& bar = scene.bar;
  if (bar.began()) ++bars_in_phrase_;
  // A drop is better evidence of a downbeat than the count, which may have been lost in the breakdown or be half a bar
  // out. On the second or fourth beat it is a pickup. It is heard a few frames after its beat.
  if (scene.dynamics.dropped() && (!bar.sure() || (bar.place() % 2 == 0 && bar.beat_phase() < 0.25F))) {
    bars_in_phrase_ = 0;
    return true;
  }
  if (!bar.on_downbeat()) return false;
  // A breakdown ends with a phrase, and its drop makes the cut.
  const bool is_due = passage_ == Passage::kQuiet ? seconds_in_look_ > kLongestLookSeconds
                                                  : bars_in_phrase_ >= settings.Whole("showbars");
  // Every bar of a fade-out sounds new.
  const bool sounds_new =
      scene.dynamics.changed() && passage_ != Passage::kQuiet && seconds_in_look_ >= kShortestSuitedLookSeconds;
  if (!is_due && !sounds_new && (Suits(look()) || seconds_in_look_ < kShortestLookSeconds)) return false;
  // A change in the music is known a bar late, and the next phrase is counted from where it was.
  bars_in_phrase_ = scene.dynamics.changed() && !is_due ? 1 : 0;
  return true;
}

void Show::FadeIfOverdue(const Scene& scene, float seconds) {
  const float patience = passage_ == Passage::kQuiet ? kUnsuitedSecondsWhenQuiet : kUnsuitedSecondsWhenPlaying;
  if (!scene.bar.sure() && (seconds_unsuited_ > patience || seconds_in_look_ > kLongestLookSeconds)) fading_out_ = true;
  fade_ = Clamp01(fade_ + (fading_out_ ? -seconds : seconds) / kShowFadeSeconds);
  if (!fading_out_ || fade_ > 0) return;
  Change();
  bars_in_phrase_ = 0;
}

void Show::Change() {
  const size_t count = Looks().size();
  uint32_t suitable = 0;
  for (size_t index = 0; index < count; ++index) suitable |= Suits(Looks()[index]) && index != look_ ? 1U << index : 0;
  if ((suitable & ~looks_shown_) == 0) looks_shown_ &= ~suitable;
  do {
    look_ = random_.Below(static_cast<uint32_t>(count));
  } while (((suitable & ~looks_shown_) >> look_ & 1) == 0);
  looks_shown_ |= 1U << look_;
  palette_ = (palette_ + 1) % kPalettes.size();
  ++changes_;
  seconds_in_look_ = seconds_unsuited_ = 0;
  fading_out_ = false;
}

Grade Show::GradeFor(const Scene& scene) const {
  const Dynamics& dynamics = scene.dynamics;
  const float fade = SmoothRamp(fade_, 0, 1);
  const float gain = Lerp(0.58F, 1, dynamics.energy()) + 0.2F * dynamics.burst();
  // The first looks know nothing of bars, so the show marks those for them.
  const float mark = look().palette.empty() ? 0.3F * scene.bar.accent() : 0;
  const float lift = 0.14F * dynamics.build() * (1 + scene.bar.kick()) + 0.6F * Square(dynamics.burst());
  return {fade * gain, (scene.palette.At(0.5F) * mark + scene.palette.At(1) * lift) * fade};
}

}  // namespace tactus::fw
