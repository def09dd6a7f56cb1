#include "firmware/rhythm/onset_history.h"

#include <algorithm>

namespace tactus::fw {

void OnsetHistory::Push(const Settings& settings, float strength, float delay_frames) {
  unsmoothed_.Push(strength);
  const auto width = static_cast<size_t>(settings.Whole("odfsmooth"));
  float sum = 0;
  float weights = 0;
  for (size_t age = 0; age < width; ++age) {
    const auto triangle = static_cast<float>(std::min(age + 1, width - age));
    sum += triangle * unsmoothed_[age];
    weights += triangle;
  }
  const float smoothed = sum / weights;
  delay_frames_ = delay_frames + static_cast<float>(width - 1) / 2;

  mean_.Add(smoothed, 1.2F);
  strength_.Push(smoothed);
  centred_.Push(settings.IsOn("odfmeansub") ? FlushTiny(smoothed - mean_.value()) : smoothed);
}

}  // namespace tactus::fw
