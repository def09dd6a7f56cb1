#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "firmware/app/device.h"
#include "firmware/boards/host/host_board.h"

namespace tactus::fw {

// The firmware on a HostBoard, run until it is idle after everything that happens to it.
class HostedDevice {
 public:
  explicit HostedDevice(std::string serial_number = "HOST", SampleTime start_time = 0)
      : board_(std::move(serial_number), start_time), device_(std::in_place, board_) {}

  void Hear(std::span<const float> frame) {
    board_.Record(frame);
    Run();
  }
  void Type(std::string_view bytes) {
    board_.Type(bytes);
    Run();
  }
  std::string TakeOutput() {
    Run();
    return board_.TakeOutput();
  }
  // Sends one line and returns all that the device says in answer; earlier output is discarded.
  std::string Ask(std::string_view command) {
    TakeOutput();
    Type(std::string(command) + "\n");
    return TakeOutput();
  }
  // Keeps the flash. There is no bootloader here, so both kinds of reboot come to this.
  void PowerCycle() {
    board_.Reset();
    device_.emplace(board_);
  }

  HostBoard& board() { return board_; }
  const MusicState& music() const { return device_->music(); }

 private:
  void Run() {
    for (;;) {
      while (device_->Poll()) continue;
      if (!board_.reboot_request()) return;
      PowerCycle();
    }
  }

  HostBoard board_;
  std::optional<Device> device_;
};

}  // namespace tactus::fw
