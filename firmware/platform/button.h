#pragma once

#include <cstdint>

namespace tactus::fw {

// Tells presses and holds from noise. A wire that picks up hum or the LEDs' data is seldom low for a whole frame, and
// never rests: so a press must be low without a break for some frames, and must follow a time at rest.
class Button {
 public:
  enum class Event : uint8_t {
    kNone,
    kPress,  // as it is let go
    kHold,   // again and again while it is held
    kStuck,  // held for longer than a person would; nothing follows until it is let go
  };

  // Once a frame. `held` says that the line has been low all the time since the last call.
  Event Update(bool held);
  bool is_down() const { return state_ == State::kDown; }

 private:
  enum class State : uint8_t { kUnsettled, kAtRest, kDown };

  State state_ = State::kUnsettled;
  uint32_t frames_held_ = 0;  // without a break
  uint32_t frames_free_ = 0;  // the same
  uint32_t frames_down_ = 0;  // in this press, breaks included
  uint32_t breaks_ = 0;
};

}  // namespace tactus::fw
