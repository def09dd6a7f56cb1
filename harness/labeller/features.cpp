#include "harness/labeller/features.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "harness/labeller/smoothing.h"

namespace tactus::labeller {

std::vector<BandFeatures> DescribeFrames(std::vector<Frame> frames) {
  constexpr float kCompression = 8;
  constexpr std::ptrdiff_t kHarmonyFrames = 16;
  for (Frame& frame : frames) {
    for (float& value : frame) value = std::log(1 + kCompression * value);
  }
  const auto at = [&](std::ptrdiff_t frame) -> const Frame& {
    return frames[std::clamp<std::ptrdiff_t>(frame, 0, std::ssize(frames) - 1)];
  };
  std::vector<BandFeatures> features;
  features.reserve(frames.size() * kBands);
  for (std::ptrdiff_t frame = 0; frame < std::ssize(frames); ++frame) {
    Frame gained{};
    for (std::ptrdiff_t away = 0; away < kHarmonyFrames; ++away) {
      const Frame &later = at(frame + away), &earlier = at(frame - 1 - away);
      for (size_t band = 0; band < kBands; ++band) gained[band] += later[band] - earlier[band];
    }
    const Frame &before = at(frame - 1), &after = at(frame + 1);
    for (size_t band = 0; band < kBands; ++band) {
      const float nearby =
          std::max({before[band > 0 ? band - 1 : 0], before[band], before[std::min(band + 1, kBands - 1)]});
      // The scales bring each kind to about the same size.
      features.push_back({0.5F * frames[frame][band] - 0.75F, 1.5F * (after[band] - before[band]),
                          3 * std::max(after[band] - nearby, 0.0F), 2 * std::max(gained[band], 0.0F) / kHarmonyFrames});
    }
  }
  return features;
}

std::vector<float> SurroundingLoudness(std::span<const SpectrumRow> rows) {
  constexpr size_t kReachRows = size_t{6} * kRowsPerSecond;
  std::vector<float> loudness(rows.size());
  std::ranges::transform(rows, loudness.begin(), MeanMagnitude);
  return MovingMean(loudness, kReachRows);
}

}  // namespace tactus::labeller
