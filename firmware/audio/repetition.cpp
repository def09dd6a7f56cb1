#include "firmware/audio/repetition.h"

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw {

TACTUS_VECTORISED
void Repetition::Update(const BandValues& flux, float new_sound) {
  constexpr uint32_t kFramesBetweenJudgements = 16;
  ++frames_;
  // Soft notes show better as new sound than as flux.
  bands_[0].Hear(flux[kBass], frames_ % 2 == 1, period_);
  bands_[1].Hear(flux[kMid] + flux[kHigh] + 0.4F * Sqrt(new_sound), frames_ % 2 == 1, period_);
  // Not in a frame in which the network and the decoder do their heaviest work.
  if (frames_ % kFramesBetweenJudgements == 7) Judge();
}

void Repetition::Band::Hear(float flux, bool correlate, float period) {
  constexpr float kKeep = 1 - 2 * FrameRate(10);
  const float smoothed = flux + 2 * earlier_flux_[0] + earlier_flux_[1];
  earlier_flux_ = {flux, earlier_flux_[0]};
  if (!correlate) return;
  // The mean is that of 0.3 s, so that swells and phrases, which are alike at every short lag, drop out.
  centred_.Push(FlushTiny(smoothed - mean_.Add(smoothed, 0.15F)));
  const auto signal = centred_.values();
  const float newest = signal[0];
  for (size_t lag = 0; lag < kLags; ++lag) {
    // The offset keeps the squares out of denormal numbers.
    const float product = newest * signal[lag] + 1e-12F;
    products_[lag] = products_[lag] * kKeep + product;
    squares_[lag] = squares_[lag] * Square(kKeep) + Square(product);
  }
  if (period == 0) return;
  // These squares are kept four times as long as chance requires, so that the score also falls when only faint sound
  // follows.
  constexpr float kRecentKeep = 1 - 2 * FrameRate(2), kRecentSquaresKeep = 1 - 2 * FrameRate(4);
  const float foretold =
      newest * SumOf(kMultiples, [&](size_t i) { return centred_.At(static_cast<float>(i + 1) * period); });
  recent_products_ = FlushTiny(recent_products_ * kRecentKeep + foretold);
  recent_squares_ = FlushTiny(recent_squares_ * kRecentSquaresKeep + Square(foretold));
}

float Repetition::Band::RecentScore() const { return 2 * recent_products_ / Sqrt(recent_squares_ + 1e-9F); }

void Repetition::Band::AddScores(Scores& scores) const {
  for (size_t lag = 0; lag < kLags; ++lag) scores[lag] += products_[lag] / Sqrt(squares_[lag] + 1e-9F);
}

// A beat makes a narrow peak at each multiple of its period. Syllables and footsteps make a broad one, at the first.
void Repetition::Judge() {
  constexpr size_t kFlank = 3;
  constexpr size_t kQuartersInShortest = 36, kQuartersInLongest = 123;  // of a lag
  static_assert(kQuartersInLongest * kMultiples / 4 + 1 + kFlank < kLags);
  Scores scores{}, peaks{};
  for (const Band& band : bands_) band.AddScores(scores);
  for (size_t lag = kFlank; lag + kFlank < kLags; ++lag)
    peaks[lag] = scores[lag] - 0.25F * (scores[lag - kFlank] + scores[lag + kFlank]);
  float best = 0;
  for (size_t period = kQuartersInShortest; period <= kQuartersInLongest; ++period) {
    float sum = 0;
    for (size_t place = period; place <= kMultiples * period; place += period)
      sum += Lerp(peaks[place / 4], peaks[place / 4 + 1], static_cast<float>(place % 4) / 4);
    if (sum > best) best = sum, period_ = static_cast<float>(period) / 4;
  }
  // The mean of the bands, over the root of the number of multiples. Two seconds give about a third of the score of
  // ten, and the allowance keeps a faint beat from being lost to their scatter.
  constexpr float kAllowance = 2.5F;
  significance_ = Min(best / 4, Max(kAllowance + 1.5F * (bands_[0].RecentScore() + bands_[1].RecentScore()), 0));
}

}  // namespace tactus::fw
