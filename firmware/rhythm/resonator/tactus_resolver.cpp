#include "firmware/rhythm/resonator/tactus_resolver.h"

#include <algorithm>

namespace tactus::fw {
namespace {

// Bins this near are estimates of one tempo, not rivals.
constexpr size_t kSameTempoBins = 3;
constexpr size_t kLastResonator = GoertzelBank::kBins - 1;

size_t BinsApart(size_t a, size_t b) { return a > b ? a - b : b - a; }

}  // namespace

void TactusResolver::Update(const Settings& settings, const GoertzelBank& bank, const TempoSalience& salience,
                            const IntervalHistogram& intervals) {
  Score(settings, bank, salience, intervals);
  const size_t winner = BestBin(0, kLastResonator);
  if (scores_[winner] <= 0) {
    lock_ = Lock::kUnlocked;
    return;
  }
  Remember(winner);
  MeasureConfidence(winner);
  Decide(settings, winner);
}

void TactusResolver::Score(const Settings& settings, const GoertzelBank& bank, const TempoSalience& salience,
                           const IntervalHistogram& intervals) {
  constexpr float kPriorWidthBpm = 160;  // wide, since the cross-check brings a prior of its own
  constexpr float kRelativeShare = 0.4F;
  constexpr float kDensityWeight = 0.3F;
  const TempoRange range(settings);
  const float cross_check = settings.Number("rescrosscheck");
  const float interval_scale = settings.Number("resintervals") /
                               (MaxOf(kTempoBins, [&](size_t bin) { return intervals.counts()[bin]; }) + 1e-9F);
  for (size_t bin = 0; bin <= kLastResonator; ++bin) {
    const float bpm = GoertzelBank::kFirstBpm + static_cast<float>(bin);
    const float family = bank.spectrum()[bin] + kRelativeShare * (bank.At(bpm / 2) + bank.At(bpm * 2));
    if (family <= 0 || !range.Contains(bpm)) {
      scores_[bin] = 0;
      continue;
    }
    const float prior = TempoPrior(bpm, settings.Number("tapbpm"), kPriorWidthBpm);
    const float repeats = Pow(0.05F + salience.At(BpmToFrames(bpm)), cross_check);
    const float interval_support = interval_scale * intervals.counts()[static_cast<size_t>(RoundToInt(BpmToBin(bpm)))];
    scores_[bin] = family * prior * repeats * (1 + interval_support) * (1 + kDensityWeight * density_[bin]);
  }
}

size_t TactusResolver::BestBin(size_t first, size_t last) const {
  return static_cast<size_t>(std::max_element(scores_.begin() + first, scores_.begin() + last + 1) - scores_.begin());
}

void TactusResolver::Remember(size_t winner) {
  constexpr float kDensityRate = 0.04F;
  for (size_t bin = 0; bin <= kLastResonator; ++bin) {
    const float nearness = Ramp(static_cast<float>(BinsApart(bin, winner)), kSameTempoBins + 1, 0);
    density_[bin] = FlushTiny(Lerp(density_[bin], nearness, kDensityRate));
  }
}

void TactusResolver::MeasureConfidence(size_t winner) {
  float group = 0;
  float distant = 0;
  for (size_t bin = 0; bin <= kLastResonator; ++bin) {
    if (BinsApart(bin, winner) <= 1) group += scores_[bin] / 3;
    if (BinsApart(bin, winner) >= 2 * kSameTempoBins) distant = Max(distant, scores_[bin]);
  }
  confidence_ = Lerp(confidence_, Clamp01((group - distant) / (group + distant)), 0.15F);
}

// A rival must win by more, and for longer, once the lock is verified, and the more so the surer it was.
void TactusResolver::Decide(const Settings& settings, size_t winner) {
  constexpr int kPassesToVerify = 20;
  const bool verified = lock_ == Lock::kVerified;
  bin_ = BestBin(bin_ - std::min(bin_, kSameTempoBins), std::min(bin_ + kSameTempoBins, kLastResonator));
  const float margin = settings.Number("reshysteresis") * (verified ? 1 + confidence_ : 0.5F);
  passes_outscored_ = scores_[winner] > (1 + margin) * scores_[bin_] ? passes_outscored_ + 1 : 0;
  const int patience = verified ? RoundToInt(Lerp(4, 12, confidence_)) : 2;
  if (lock_ == Lock::kUnlocked || passes_outscored_ >= patience) {
    lock_ = Lock::kPending;
    bin_ = winner;
    passes_held_ = passes_outscored_ = 0;
  } else if (!verified && ++passes_held_ >= kPassesToVerify) {
    lock_ = Lock::kVerified;
  }
}

}  // namespace tactus::fw
