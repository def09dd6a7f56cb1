#include "firmware/audio/front_end.h"

#include <memory>

#include "firmware/base/vectorised.h"

namespace tactus::fw {

TACTUS_VECTORISED
void FrontEnd::Process(const Settings& settings, std::span<const int16_t, kFrameSamples> frame) {
  microphone_.Process(settings, frame);
  spectrum_.Update(microphone_);
  FollowLoudness();

  band_flux_.Update(settings, spectrum_.channels(), loudness_);
  new_sound_value_ = new_sound_.Update(spectrum_.channels(), loudness_);
  flux_ = band_flux_.flux();
  attack_ = band_flux_.attack();
  FollowRepetition();

  if (settings.IsOn("phasedevweight") || settings.IsOn("complex_enable"))
    phase_analysis_.Update(spectrum_.fft(), loudness_);
  phase_deviation_ = settings.Number("phasedevweight") * phase_analysis_.deviation_rise();
  if (settings.IsOn("bassfft")) {
    const float fine = bass_analysis_.Update(microphone_, spectrum_.fft(), CompressionKnee(settings, loudness_));
    flux_[kBass] = Lerp(flux_[kBass], fine, 0.5F);
    attack_[kBass] = Lerp(attack_[kBass], fine, 0.25F);
  }
  if (settings.IsOn("contentweight")) content_.Update(spectrum_.channels(), microphone_.rms());

  const float envelope = 0.1F * Min(microphone_.rms() / loudness_, 10);
  // Compressed once more, so that a few loud hits do not outweigh a steady pulse.
  const float novelty = Pow(MixBands(settings) + 0.25F * phase_deviation_, 0.7F);
  onset_strength_ = Lerp(envelope, novelty, settings.Number("ossfluxweight"));
}

void FrontEnd::FollowLoudness() {
  constexpr float kQuietRoomRms = 0.001F;
  const float rms = Sqrt(mean_power_.Add(Square(microphone_.rms()), 1));
  loudness_ = Max(rms, Max(kQuietRoomRms, 8 * microphone_.sample_step()));
}

void FrontEnd::FollowRepetition() {
  const bool was_awake = awake();
  alertness_.Update(microphone_.rms(), new_sound_value_);
  if (awake()) {
    repetition_.Update(flux_, new_sound_value_);
  } else if (was_awake) {
    std::construct_at(&repetition_);  // in place, to spare the stack
  }
}

float FrontEnd::MixBands(const Settings& settings) {
  BandValues weights = {settings.Number("bassbandweight"), settings.Number("midbandweight"),
                        settings.Number("highbandweight")};
  if (settings.IsOn("adaptivebandweight") && awake()) weights = band_weights_.Update(flux_, weights);
  // The bass has few channels and so a restless flux; this puts the bands on an equal footing.
  const float bass = 0.6F * flux_[kBass];
  // Soft notes, as of a piano or guitar, show better as new sound than as flux.
  const float mid = flux_[kMid] + 0.4F * Sqrt(new_sound_value_);
  return Weighted({bass, mid, flux_[kHigh]}, weights);
}

}  // namespace tactus::fw
