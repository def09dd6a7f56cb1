#include "firmware/audio/onsets/simple_detectors.h"

namespace tactus::fw {

Detection SimpleDetectors::Detect(SimpleDetector detector, const OnsetClues& clues, float threshold) {
  // Keeps the faintest flutter in a quiet room from counting as a jump.
  constexpr float kLeastMean = 0.15F;
  Recent& recent = recent_[static_cast<size_t>(detector)];
  const float value = Measure(detector, clues);
  const float before = recent.value;
  const float ratio = value / (threshold * (recent.mean.value() + kLeastMean));
  recent.value = value;
  recent.mean.Add(value, 0.4F);
  return ratio >= 1 && value > 1.2F * before ? DetectionAt(ratio) : Detection{};
}

// Each is about 1 or more for a drum hit.
float SimpleDetectors::Measure(SimpleDetector detector, const OnsetClues& clues) const {
  const Channels& now = clues.channels;
  switch (detector) {
    case SimpleDetector::kAmplitude:
      return clues.rms / clues.loudness;
    case SimpleDetector::kSpectral:
      return Growth(now, kChannels) / clues.loudness;
    case SimpleDetector::kHighFrequency:
      return SumOf(kChannels, [&](size_t c) { return static_cast<float>(static_cast<int>(c * c)) * now[c]; }) /
             (kChannels * kChannels * clues.loudness);
    case SimpleDetector::kBass:
      return Growth(now, kBandEdges[kMid]) / clues.loudness;
    case SimpleDetector::kComplex:
      return clues.complex_distance;
    case SimpleDetector::kNovelty:
      return 10 * CosineDistance(now, clues.loudness);
  }
  return 0;
}

float SimpleDetectors::Growth(const Channels& now, size_t end_channel) const {
  return SumOf(end_channel, [&](size_t c) { return Max(now[c] - before_[c], 0); });
}

// A little is added to every channel, so that near-silence has a steady shape.
float SimpleDetectors::CosineDistance(const Channels& now, float loudness) const {
  const float lift = 0.03F * loudness;
  const auto dot = [lift](const Channels& a, const Channels& b) {
    return SumOf(kChannels, [&](size_t c) { return (a[c] + lift) * (b[c] + lift); });
  };
  return Max(1 - dot(now, before_) / Sqrt(dot(now, now) * dot(before_, before_)), 0);
}

}  // namespace tactus::fw
