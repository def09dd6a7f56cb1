#pragma once

#include "firmware/audio/front_end.h"

namespace tactus::fw {

// Decides, for every tracker, whether there is music with a beat to show.
class BeatGate {
 public:
  void Update(const FrontEnd& front_end) {
    seconds_left_ = front_end.transient() > 0 ? 4 : Max(seconds_left_ - kFrameSeconds, 0);
  }
  bool open() const { return seconds_left_ > 0; }

 private:
  float seconds_left_ = 0;
};

}  // namespace tactus::fw
