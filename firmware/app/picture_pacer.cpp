#include "firmware/app/picture_pacer.h"

#include <algorithm>

namespace tactus::fw {

void PicturePacer::OnFrame(bool behind) {
  // One slow frame is let pass. Three within a second or so are not.
  constexpr uint32_t kStrainOfSlowFrame = 64;
  constexpr uint32_t kMostStrain = 2 * kStrainOfSlowFrame;
  constexpr uint32_t kSettlingFrames = 16;
  constexpr size_t kMostExtraFrames = 8;
  constexpr uint32_t kLongestWaitFrames = 16 * kShortestWaitFrames;

  frames_since_change_ = std::min(frames_since_change_ + 1, kLongestWaitFrames);
  strain_ -= std::min<uint32_t>(strain_, 1);
  if (behind && frames_since_change_ > kSettlingFrames) strain_ += kStrainOfSlowFrame;
  if (strain_ > kMostStrain) {
    const bool tried_in_vain = trying_fewer_ && frames_since_change_ < kShortestWaitFrames;
    wait_frames_ = tried_in_vain ? std::min(2 * wait_frames_, kLongestWaitFrames) : kShortestWaitFrames;
    extra_frames_ = std::min(extra_frames_ + 1, kMostExtraFrames);
    trying_fewer_ = false;
    strain_ = frames_since_change_ = 0;
  } else if (extra_frames_ > 0 && frames_since_change_ >= wait_frames_) {
    --extra_frames_;
    trying_fewer_ = true;
    frames_since_change_ = 0;
  }
}

}  // namespace tactus::fw
