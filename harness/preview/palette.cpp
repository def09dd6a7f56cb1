#include "harness/preview/palette.h"

#include <algorithm>
#include <cmath>

namespace tactus {
namespace {

struct PaletteCandidate {
  Pixel color;
  double weight;
  int squared_error;  // from the nearest colour chosen so far

  double need() const { return weight * squared_error; }
};

int SquaredColorDistance(Pixel a, Pixel b) {
  int sum = 0;
  for (size_t channel = 0; channel < a.size(); ++channel) sum += (a[channel] - b[channel]) * (a[channel] - b[channel]);
  return sum;
}

}  // namespace

void Palette::Count(const Picture& picture) {
  for (const Pixel pixel : picture.pixels()) ++counts_[BinOf(pixel)];
}

// Takes the worst served colour, again and again. Weighting by the root of the count keeps rare sparks in their colour.
void Palette::Choose() {
  constexpr size_t kMostColors = 255;
  const auto channel = [](int bits) { return static_cast<uint8_t>((bits & 63) << 2 | (bits & 63) >> 4); };
  std::vector<PaletteCandidate> candidates;
  for (int bin = 0; bin < kBins; ++bin) {
    if (counts_[bin] == 0) continue;
    candidates.push_back({{channel(bin >> 12), channel(bin >> 6), channel(bin)}, std::sqrt(counts_[bin]), kBins});
  }
  while (colors_.size() < std::min(kMostColors, candidates.size())) {
    colors_.push_back(std::ranges::max(candidates, {}, &PaletteCandidate::need).color);
    for (PaletteCandidate& candidate : candidates) {
      const int squared_error = SquaredColorDistance(candidate.color, colors_.back());
      if (squared_error >= candidate.squared_error) continue;
      candidate.squared_error = squared_error;
      indexes_[BinOf(candidate.color)] = static_cast<uint8_t>(colors_.size() - 1);
    }
  }
}

}  // namespace tactus
