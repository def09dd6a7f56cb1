#include "firmware/platform/button.h"

#include <algorithm>

namespace tactus::fw {
namespace {

// In frames of 16 ms.
constexpr uint32_t kShortestPressFrames = 3;
constexpr uint32_t kReleaseFrames = 5;
constexpr uint32_t kRestAfterNoiseFrames = 16;
constexpr uint32_t kHoldFrames = 44;
constexpr uint32_t kStuckFrames = 750;
// A worn contact may open once or twice under a finger.
constexpr uint32_t kMostBreaksInPress = 2;

}  // namespace

Button::Event Button::Update(bool held) {
  const bool broke = held && frames_free_ > 0;
  frames_held_ = held ? std::min(frames_held_ + 1, kStuckFrames) : 0;
  frames_free_ = held ? 0 : std::min(frames_free_ + 1, kStuckFrames);
  if (state_ == State::kUnsettled) {
    if (frames_free_ >= kRestAfterNoiseFrames) state_ = State::kAtRest;
    return Event::kNone;
  }
  if (state_ == State::kAtRest) {
    if (frames_free_ == 1) state_ = State::kUnsettled;  // it was low, but too briefly
    if (frames_held_ == kShortestPressFrames) state_ = State::kDown;
    frames_down_ = frames_held_;
    breaks_ = 0;
    return Event::kNone;
  }
  ++frames_down_;
  breaks_ += broke ? 1 : 0;
  if (frames_free_ == kReleaseFrames) {
    state_ = State::kAtRest;
    return frames_down_ - kReleaseFrames < kHoldFrames ? Event::kPress : Event::kNone;
  }
  if (breaks_ > kMostBreaksInPress || frames_down_ >= kStuckFrames) {
    state_ = State::kUnsettled;
    return frames_down_ >= kStuckFrames ? Event::kStuck : Event::kNone;
  }
  return held && frames_down_ % kHoldFrames == 0 ? Event::kHold : Event::kNone;
}

}  // namespace tactus::fw
