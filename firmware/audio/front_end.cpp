#include "firmware/audio/front_end.h"

namespace tactus::fw {

void FrontEnd::Process(const Settings& settings, std::span<const int16_t, kFrameSamples> frame, float bpm) {
  microphone_.Process(settings, frame);
  spectrum_.Update(microphone_);

  constexpr std::array<size_t, kBandCount + 1> kEdges = {1, 13, 64, 255};
  const float loudness = Max(loudness_.Add(microphone_.rms(), 2), Max(0.001F, 8 * microphone_.sample_step()));
  const float knee = loudness / settings.Number("bandflux_gamma");
  const auto now = spectrum_.magnitudes();
  for (size_t band = 0; band < kBandCount; ++band) {
    const size_t count = kEdges[band + 1] - kEdges[band];
    const auto growth = [&](size_t i) {
      const size_t k = kEdges[band] + i;
      const float before = Max(Max(previous_[k - 1], previous_[k]), previous_[k + 1]);
      return RoughLog2(Max((knee + now[k]) / (knee + before), 1));
    };
    flux_[band] = SumOf(count, growth) / static_cast<float>(count);
  }
  for (size_t k = 0; k < now.size(); ++k) previous_[k] = now[k];
  onset_strength_ = Weighted(
      flux_, {settings.Number("bassbandweight"), settings.Number("midbandweight"), settings.Number("highbandweight")});

  const float excess = onset_strength_ - mean_strength_.Add(onset_strength_, 1);
  seconds_since_transient_ = Min(seconds_since_transient_ + kFrameSeconds, 1);
  const bool fires = excess > 0.15F && seconds_since_transient_ >= (bpm > 0 ? 10 / bpm : 0.25F);
  transient_ = fires ? Clamp01(excess) : 0;
  if (fires) seconds_since_transient_ = 0;
}

}  // namespace tactus::fw
