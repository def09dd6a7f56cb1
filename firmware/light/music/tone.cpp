#include "firmware/light/music/tone.h"

#include <cstdint>

#include "firmware/audio/bands.h"
#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

// In the front end's channels: 31, 94, 156, 250, 375, 560, 810 Hz, and 1.2, 1.75, 2.5, 3.6, 5.25 and 8 kHz.
constexpr std::array<uint8_t, Tone::kBands + 1> kToneEdges = {1, 3, 5, 8, 12, 18, 26, 35, 44, 52, 61, 69, kChannels};
// A band is not stretched to its full height if it is this far below the strongest, or as faint as a quiet room.
constexpr float kLeastShareOfStrongestBand = 0.12F;
constexpr float kFaintestBand = 0.002F;

}  // namespace

void Tone::Update(const MusicState& music, float seconds) {
  const float peak_kept = Fade(seconds, 8);
  const float level_kept = Fade(seconds, 0.16F);
  float strongest = 0;
  for (size_t band = 0; band < kBands; ++band) {
    float size = 0;
    if (music.spectrum.size() == kChannels) {
      for (size_t channel = kToneEdges[band]; channel < kToneEdges[band + 1]; ++channel)
        size += music.spectrum[channel];
    }
    sizes_[band] = size;
    peaks_[band] = Max(FlushTiny(peaks_[band] * peak_kept), size);
    strongest = Max(strongest, peaks_[band]);
  }
  const float least_peak = Max(kFaintestBand, kLeastShareOfStrongestBand * strongest);
  for (size_t band = 0; band < kBands; ++band) {
    levels_[band] = Max(FlushTiny(levels_[band] * level_kept), sizes_[band] / Max(peaks_[band], least_peak));
  }
}

}  // namespace tactus::fw
