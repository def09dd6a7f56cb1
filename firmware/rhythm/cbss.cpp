#include "firmware/rhythm/cbss.h"

#include <algorithm>

namespace tactus::fw {

void Cbss::Update(float onset, float period_frames, Tuning tuning) {
  period_frames_ = period_frames;
  if (period_frames != window_period_ || tuning.tightness != window_tightness_)
    ShapeWindow(period_frames, tuning.tightness);
  scores_.Push(FlushTiny(Lerp(onset, BestPredecessor(scores_.values().data()), tuning.history_share)));
  mean_.Add(scores_[0], 2);

  frames_to_beat_ -= 1;
  if (frames_to_beat_ <= 0) {
    frames_to_beat_ += period_frames;
    predicted_ = false;
  }
  if (!predicted_ && frames_to_beat_ <= period_frames / 2) Predict();
}

float Cbss::phase() const { return Clamp(1 - frames_to_beat_ / period_frames_, 0, 0.9999F); }

void Cbss::ShapeWindow(float period_frames, float tightness) {
  window_period_ = period_frames;
  window_tightness_ = tightness;
  first_age_ = static_cast<size_t>(period_frames / 2);
  end_age_ = std::min(static_cast<size_t>(period_frames * 1.5F), kLongestGap);
  for (size_t age = first_age_; age < end_age_; ++age)
    window_[age] = Gaussian(tightness * Log(static_cast<float>(age + 1) / period_frames));
}

float Cbss::BestPredecessor(const float* newest_first) const {
  float best = 0;
  for (size_t age = first_age_; age < end_age_; ++age) best = Max(best, window_[age] * newest_first[age]);
  return best;
}

void Cbss::Predict() {
  constexpr size_t kFurthest = 100;
  std::array<float, kFurthest + kLongestGap> scores;
  std::copy(scores_.values().begin(), scores_.values().end(), &scores[kFurthest]);
  const size_t horizon = std::min(static_cast<size_t>(period_frames_) + 1, kFurthest);
  float best = -1;
  for (size_t ahead = 1; ahead <= horizon; ++ahead) {
    const float score = scores[kFurthest - ahead] = BestPredecessor(&scores[kFurthest - ahead + 1]);
    const float weighted = score * Gaussian((static_cast<float>(ahead) - period_frames_ / 2) / (period_frames_ / 2));
    if (weighted <= best) continue;
    best = weighted;
    frames_to_beat_ = static_cast<float>(ahead);
    contrast_ = score / (mean_.value() + 1e-9F);
  }
  predicted_ = true;
}

}  // namespace tactus::fw
