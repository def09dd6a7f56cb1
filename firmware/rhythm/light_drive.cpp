#include "firmware/rhythm/light_drive.h"

#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {

void LightDrive::Update(const Settings& settings, const ContentDescriptors& content, bool gate_open,
                        MusicState& state) {
  Follow(onsets_per_second_, state.transient > 0 ? kFramesPerSecond : 0, 3);
  state.onsets_per_second = onsets_per_second_;

  const float busyness = 0.1F * Clamp(onsets_per_second_ / 3 - 1, -1, 1);
  const float drums =
      settings.IsOn("contentweight") ? settings.Number("contentweight") * (content.percussiveness() - 0.5F) : 0;
  const float strength = 0.75F * state.confidence + 0.25F * state.beat_stability + busyness + drums;
  Follow(rhythm_strength_, gate_open ? Clamp01(strength) : 0, 0.5F);
  state.rhythm_strength = rhythm_strength_;
  state.rhythm_active = gate_open && rhythm_strength_ >= settings.Number("musicthresh");

  const float from_beat = Abs(WrapTurns(state.phase));
  const float near = settings.Number("pulsenear");
  const float off_beat = Ramp(from_beat, near, Max(settings.Number("pulsefar"), near + 0.001F));
  const float emphasis = Lerp(settings.Number("pulseboost"), settings.Number("pulsesuppress"), off_beat);
  Follow(pulse_, 0, 0.08F);
  pulse_ = Max(pulse_, Clamp01(state.transient * Lerp(1, emphasis, rhythm_strength_)));
  state.pulse = pulse_;
  state.energy = Clamp01(state.level * (1 + settings.Number("energyboost") * rhythm_strength_ * (1 - 2 * from_beat)));
}

}  // namespace tactus::fw
