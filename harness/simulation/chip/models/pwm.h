#pragma once

#include <vector>

#include "harness/simulation/chip/models/system.h"

namespace tactus::emu {

// A PWM with a WS2812 strip on its first output, which judges the pulses as the LEDs would.
class Pwm final : public Peripheral {
 public:
  Pwm(std::string_view name, World& world, const Gpio& gpio);

  // Ends each sequence whose time is up. In a loop, the other one then begins.
  void CatchUp();
  // Ends the sequence of a loop now, for a board on which code takes no time. False if no loop is playing.
  bool HurryLoop();

  // When each of the latest frames began: at least a thousand of them.
  const std::vector<uint64_t>& starts_us() const { return starts_us_; }
  // The last frame sent, in wire order, and the pin that it left by.
  const std::vector<uint8_t>& frame() const { return frame_; }
  uint32_t pin() const;

 private:
  void OnTask(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;
  void StartFrame();
  void StartSequence(uint32_t index, uint64_t start_ns);
  void EndSequence();
  void Decode(std::span<const uint8_t> sequence);

  World& world_;
  const Gpio& gpio_;
  uint32_t tick_ps_ = 0;
  uint32_t period_ns_ = 0;
  uint32_t index_ = 0;
  uint32_t sequences_left_ = 0;  // after the one that is playing
  std::span<uint8_t> playing_;
  std::vector<uint8_t> as_started_;
  uint64_t ends_ns_ = 0;

  std::vector<uint8_t> partial_frame_;
  size_t bits_ = 0;
  uint32_t low_ns_ = 0;
  std::vector<uint8_t> frame_;
  std::vector<uint64_t> starts_us_;
};

}  // namespace tactus::emu
