#include "harness/simulation/room/placed_microphone.h"

#include <cmath>

#include "firmware/base/vectorised.h"

namespace tactus {

PlacedMicrophone::PlacedMicrophone(const Placement& placement, uint64_t hiss_seed)
    : placement_(placement), hiss_(hiss_seed) {
  const double delay_samples = placement.delay_s * fw::kSampleRateHz;
  arrived_.resize(static_cast<size_t>(std::ceil(delay_samples)) + 1);
  position_ = static_cast<double>(arrived_.size()) - delay_samples;
}

TACTUS_VECTORISED
void PlacedMicrophone::Receive(const RoomSound& sound) {
  SoundFrame mixed;
  for (size_t i = 0; i < mixed.size(); ++i)
    mixed[i] = placement_.direct_gain * sound.direct[i] + placement_.diffuse_gain * sound.diffuse[i];
  arrived_.insert(arrived_.end(), mixed.begin(), mixed.end());
}

TACTUS_VECTORISED
bool PlacedMicrophone::TakeFrame(SoundFrame& frame) {
  const auto first = static_cast<size_t>(position_);
  if (first + frame.size() + 2 > arrived_.size()) return false;

  // Cubic Lagrange interpolation. Within one frame the clock slips too little to move the fraction.
  const auto f = static_cast<float>(position_ - static_cast<double>(first));
  const float before = -f * (f - 1) * (f - 2) / 6;
  const float at = (f + 1) * (f - 1) * (f - 2) / 2;
  const float next = -(f + 1) * f * (f - 2) / 2;
  const float beyond = (f + 1) * f * (f - 1) / 6;
  const float* taps = &arrived_[first - 1];
  for (size_t i = 0; i < frame.size(); ++i)
    frame[i] = before * taps[i] + at * taps[i + 1] + next * taps[i + 2] + beyond * taps[i + 3];
  if (placement_.hiss_rms > 0) hiss_.AddTo(frame, placement_.hiss_rms);

  position_ += static_cast<double>(frame.size()) * placement_.true_seconds_per_device_second();
  const double used = std::floor(position_) - 1;
  arrived_.erase(arrived_.begin(), arrived_.begin() + static_cast<std::ptrdiff_t>(used));
  position_ -= used;
  return true;
}

}  // namespace tactus
