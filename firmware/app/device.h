#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "firmware/app/button_control.h"
#include "firmware/app/picture_pacer.h"
#include "firmware/console/console.h"
#include "firmware/console/subsystems.h"
#include "firmware/light/lights.h"
#include "firmware/platform/board.h"

namespace tactus::fw {

// The whole firmware, on any board. It holds all of its state, so a process can run many.
class Device {
 public:
  enum class Work : uint8_t { kNone, kHearing, kConsole, kDrawing, kKeeping };

  explicit Device(Board& board);

  // One bounded step of work. Audio comes first, then the console, and a picture only when neither waits. The console
  // also has one step after every frame, so that it answers even if the hearing cannot keep up.
  Work Step();
  // The same; false when there was nothing to do.
  bool Poll() { return Step() != Work::kNone; }

  const MusicState& music() const { return parts_.listener.state(); }

 private:
  void StartLights();
  void Announce();
  void ProcessFrame(const AudioBlock& block);
  void FollowWithLights();
  bool ServeConsole();
  bool ShowPicture();
  bool KeepButtonsChanges();

  Subsystems parts_;
  Console console_{parts_};
  bool console_has_turn_ = false;
  int frames_awaiting_reboot_ = 0;

  std::optional<Lights> lights_;  // none in safe mode
  PicturePacer pacer_;
  bool picture_due_ = false;
  bool shows_test_pattern_ = false;
  bool had_other_work_ = false;  // in this frame: a command, or flash
  std::span<const uint8_t> unsent_picture_;

  std::optional<ButtonControl> button_;
  bool may_keep_ = false;  // one step in each frame
};

}  // namespace tactus::fw
