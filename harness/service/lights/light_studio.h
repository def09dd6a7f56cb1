#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "harness/preview/light_player.h"

namespace tactus {

struct FramesWanted {
  std::string music_key;  // the same for all requests whose `hear` would give the same
  std::function<std::shared_ptr<const HeardTrack>()> hear;
  Piece piece;
  Configuration settings;
  size_t first_frame = 0;
  size_t frames = 0;
};

// Draws stretches of lights for the dashboard. It keeps the last two tracks as they were heard, so that a new setting
// costs only the drawing, and the last few players where they stopped, so that one stretch runs on into the next.
class LightStudio {
 public:
  // For each frame, the red, green and blue bytes of each LED. Any thread may call; they take turns.
  std::string Draw(const FramesWanted& wanted, const std::stop_token& stop);

 private:
  std::shared_ptr<const HeardTrack> Heard(const FramesWanted& wanted);

  std::mutex mutex_;
  // Both have the latest used first.
  std::list<std::pair<std::string, std::shared_ptr<const HeardTrack>>> heard_;
  std::list<std::pair<std::string, std::unique_ptr<LightPlayer>>> players_;
};

}  // namespace tactus
