#include "firmware/rhythm/cbss.h"

#include <algorithm>
#include <memory>

namespace tactus::fw {

void Cbss::Update(float onset, float period_frames, Tuning tuning) {
  const bool reshaped = period_frames != period_frames_ || tuning.tightness != tuning_.tightness;
  period_frames_ = period_frames;
  tuning_ = tuning;
  if (reshaped) ShapeWindow();
  onsets_.Push(onset);
  Accumulate(onset, 2);

  frames_to_beat_ -= 1;
  if (frames_to_beat_ <= 0) {
    frames_to_beat_ += period_frames;
    predicted_ = false;
  }
  if (predicted_ || frames_to_beat_ > period_frames / 2) return;
  predicted_ = true;
  if (tuning.coasting) return;
  // A small correction is partly the jitter of whole frames; a large one is a different beat.
  const float found = Predict(1.5F);
  frames_to_beat_ = Abs(found - frames_to_beat_) < 3 ? Lerp(frames_to_beat_, found, 0.85F) : found;
}

void Cbss::Reconsider() {
  std::construct_at(&scores_);
  mean_ = {};
  for (size_t age = onsets_.count(); age-- > 0;) Accumulate(onsets_[age], 0.5F);
  frames_to_beat_ = Predict(10);
  predicted_ = frames_to_beat_ <= period_frames_ / 2;
}

void Cbss::ShapeWindow() {
  const float reach = Min(Exp(2 / tuning_.tightness), 1.5F);
  first_age_ = static_cast<size_t>(period_frames_ / reach) - 1;
  end_age_ = std::min(static_cast<size_t>(period_frames_ * reach) + 1, kLongestGap);
  for (size_t age = first_age_; age < end_age_; ++age)
    window_[age] = Gaussian(tuning_.tightness * Log(static_cast<float>(age + 1) / period_frames_));
}

void Cbss::Accumulate(float onset, float mean_seconds) {
  scores_.Push(FlushTiny(Lerp(onset, BestPredecessor(scores_.values().data()), tuning_.history_share)));
  mean_.Add(scores_[0], mean_seconds);
}

float Cbss::BestPredecessor(const float* newest_first) const {
  return MaxOf(end_age_ - first_age_, [&](size_t i) { return window_[first_age_ + i] * newest_first[first_age_ + i]; });
}

float Cbss::Predict(float leeway_beats) {
  // The future, then the past, newest first.
  constexpr size_t kNow = 100;
  std::array<float, kNow + kLongestGap> scores;
  std::ranges::copy(scores_.values(), &scores[kNow]);
  const size_t horizon = std::min(static_cast<size_t>(period_frames_) + 2, kNow);
  float best = -1;
  size_t peak = kNow - 1;
  for (size_t ahead = 1; ahead <= horizon; ++ahead) {
    const float score = scores[kNow - ahead] = BestPredecessor(&scores[kNow - ahead + 1]);
    const float weighted =
        score * Gaussian((static_cast<float>(ahead) - frames_to_beat_) / (period_frames_ * leeway_beats));
    if (weighted <= best || ahead == horizon) continue;
    best = weighted;
    peak = kNow - ahead;
  }
  contrast_ = scores[peak] / (mean_.value() + 1e-9F);
  return static_cast<float>(kNow - peak) + PeakOffset(scores[peak + 1], scores[peak], scores[peak - 1]);
}

}  // namespace tactus::fw
