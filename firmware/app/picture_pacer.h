#pragma once

#include <cstddef>
#include <cstdint>

namespace tactus::fw {

// The lights plan a rate of pictures that the chip should manage. Where it does not, with a costly tracker or a slow
// host, this puts whole frames between the pictures, so that they stay evenly spaced. Now and then it tries with fewer.
class PicturePacer {
 public:
  // Once a frame. It is `behind` if the last frame left work undone.
  void OnFrame(bool behind);
  size_t extra_frames() const { return extra_frames_; }

 private:
  static constexpr uint32_t kShortestWaitFrames = 625;

  size_t extra_frames_ = 0;
  uint32_t strain_ = 0;
  uint32_t frames_since_change_ = 0;
  uint32_t wait_frames_ = kShortestWaitFrames;
  bool trying_fewer_ = false;
};

}  // namespace tactus::fw
