#include "firmware/rhythm/resonator/goertzel_bank.h"

#include "firmware/base/math.h"
#include "firmware/rhythm/tempo.h"

namespace tactus::fw {

bool GoertzelBank::Update(float novelty) {
  novelty_.Push(novelty);
  Measure();
  next_bin_ = (next_bin_ + kBinsPerFrame) % kPaddedBins;
  if (next_bin_ == 0) Smooth();
  return next_bin_ == 0;
}

float GoertzelBank::At(float bpm) const {
  const float bin = bpm - kFirstBpm;
  if (bin < 0 || bin > kBins - 1) return 0;
  const auto whole = static_cast<size_t>(Min(bin, kBins - 2));
  return Lerp(smoothed_[whole], smoothed_[whole + 1], bin - static_cast<float>(whole));
}

void GoertzelBank::Measure() {
  static constexpr auto kCoefficients =
      Tabulate<kPaddedBins>([](float bin) { return 2 * CosTurns(1 / BpmToFrames(kFirstBpm + bin)); });
  // Half a bell, highest at the newest frame, so that a new tempo shows early.
  static constexpr auto kWindow = Tabulate<kWindowFrames>([](float age) { return Gaussian(2 * age / kWindowFrames); });
  const float* coefficients = &kCoefficients[next_bin_];
  std::array<float, kBinsPerFrame> even{};
  std::array<float, kBinsPerFrame> odd{};
  // Two steps at a time, so that the two states never have to change places.
  for (size_t age = 0; age < kWindowFrames; age += 2) {
    const float first = kWindow[age] * novelty_[age];
    const float second = kWindow[age + 1] * novelty_[age + 1];
    for (size_t i = 0; i < kBinsPerFrame; ++i) {
      even[i] = (first - even[i]) + coefficients[i] * odd[i];
      odd[i] = (second - odd[i]) + coefficients[i] * even[i];
    }
  }
  for (size_t i = 0; i < kBinsPerFrame; ++i) {
    magnitudes_[next_bin_ + i] = Sqrt(Max(Square(even[i]) + Square(odd[i]) - coefficients[i] * even[i] * odd[i], 0));
  }
}

void GoertzelBank::Smooth() {
  constexpr float kLeastFullScale = 1;
  constexpr float kSilentBin = 0.1F;
  const float scale = 1 / Max(MaxOf(kBins, [&](size_t bin) { return magnitudes_[bin]; }), kLeastFullScale);
  for (size_t bin = 0; bin < kBins; ++bin) {
    // A bin that holds only leakage is let die away.
    const float magnitude = magnitudes_[bin] * scale;
    smoothed_[bin] = FlushTiny(Lerp(smoothed_[bin], magnitude < kSilentBin ? 0 : magnitude, 0.3F));
  }
}

}  // namespace tactus::fw
