#pragma once

#include <memory>

#include "harness/audio/audio.h"
#include "harness/simulation/room/placed_microphone.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {

// The console of a simulated device that hears music, over and over, in real time. It needs no sound card.
class PacedLink final : public Link {
 public:
  // The music is at 16 kHz.
  PacedLink(const std::string& serial_number, std::shared_ptr<const Audio> music, const RoomKind& room,
            const Placement& placement, uint64_t seed);

  void Send(std::string_view line) override;
  std::optional<std::string> Receive(std::chrono::milliseconds timeout) override;

 private:
  double next_frame_end_s() const { return start_s_ + static_cast<double>(frames_ + 1) * frame_s_; }
  void AwaitFrame();

  VirtualLink link_;
  std::shared_ptr<const Audio> music_;
  Room room_;
  PlacedMicrophone microphone_;
  double frame_s_;
  double start_s_;
  int64_t frames_ = 0;
  size_t played_samples_ = 0;
};

}  // namespace tactus
