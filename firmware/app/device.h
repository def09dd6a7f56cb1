#pragma once

#include "firmware/app/board.h"
#include "firmware/app/subsystems.h"
#include "firmware/console/console.h"

namespace tactus::fw {

// The whole firmware, on any board. It holds all of its state, so a process can run many.
class Device {
 public:
  explicit Device(Board& board);

  // One bounded step of work, audio first. False when there was nothing to do.
  bool Poll();

  const MusicState& music() const { return parts_.listener.state(); }

 private:
  void Announce();
  void ProcessFrame(const AudioBlock& block);
  bool RebootOnceReplied();

  Subsystems parts_;
  Console console_{parts_};
  int frames_awaiting_reboot_ = 0;
};

}  // namespace tactus::fw
