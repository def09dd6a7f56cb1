#include "firmware/light/looks/tempo_display.h"

#include <algorithm>

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr Gradient kTempoGradient = {
    {{{1, 0.1F, 0.15F}, {1, 0.55F, 0}, {0.45F, 0.9F, 0.05F}, {0, 0.85F, 0.75F}, {0.15F, 0.4F, 1}, {0.8F, 0.2F, 1}}}};
constexpr Color kTempoPeakColor = {1, 1, 1};

}  // namespace

void TempoDisplay::Draw(Scene& scene, const Settings& /*settings*/, float seconds) {
  FollowSpectrum(scene, seconds);
  const Grid& grid = scene.grid;
  const Gradient colors = scene.Recolor(kTempoGradient);
  const bool upright = grid.rows >= grid.columns;
  const int length = upright ? grid.rows : grid.columns;
  const int depth = upright ? grid.columns : grid.rows;
  const float flash = scene.groove.flash();
  for (int along = 0; along < length; ++along) {
    const float tempo = (static_cast<float>(along) + 0.5F) / static_cast<float>(length);
    const float evidence = EvidenceAround(tempo, 1 / static_cast<float>(length));
    const Color color = Blend(colors.At(tempo), kTempoPeakColor, 0.7F * flash * Square(evidence));
    const float bar = evidence * (0.8F + 0.25F * scene.groove.swell()) * static_cast<float>(depth);
    for (int across = 0; across < depth; ++across) {
      // A tube is seen from every side, so it shows brightness where a wide grid shows bars.
      const float lit = upright ? evidence * (0.85F + 0.15F * flash) : Clamp01(bar - static_cast<float>(across));
      const float unlit = (upright || across == 0 ? 0.2F : 0) + 0.3F * flash;
      scene.Paint(upright ? grid.CellAt(across, along) : grid.CellAt(along, across), color * Lerp(unlit, 1, lit));
    }
  }
}

void TempoDisplay::FollowSpectrum(const Scene& scene, float seconds) {
  const std::span<const float> spectrum = scene.music.tempo_spectrum;
  const float presence = Ramp(scene.groove.loudness(), 0.02F, 0.15F);
  float strongest = 0.2F;  // weaker evidence than this is not scaled up to fill the display
  for (const float evidence : spectrum) strongest = Max(strongest, evidence);
  const float kept = Fade(seconds, 0.2F);
  for (size_t band = 0; band < kBands; ++band) {
    const size_t first = band * spectrum.size() / kBands;
    const size_t end = std::min(spectrum.size(), std::max(first + 1, (band + 1) * spectrum.size() / kBands));
    float evidence = 0;
    for (size_t bin = first; bin < end; ++bin) evidence = Max(evidence, spectrum[bin]);
    bands_[band] = FlushTiny(Lerp(presence * evidence / strongest, bands_[band], kept));
  }
}

float TempoDisplay::EvidenceAround(float centre, float width) const {
  const float middle = centre * kBands - 0.5F;
  const float radius = 2 + width * kBands;
  const int last = std::min<int>(FloorToInt(middle + radius), kBands - 1);
  float evidence = 0;
  for (int band = std::max<int>(FloorToInt(middle - radius) + 1, 0); band <= last; ++band) {
    evidence = Max(evidence, bands_[band] * Bump((static_cast<float>(band) - middle) / radius));
  }
  return evidence;
}

}  // namespace tactus::fw
