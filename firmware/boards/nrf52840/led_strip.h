#pragma once

#include <cstdint>
#include <span>

#include "firmware/boards/nrf52840/ws2812.h"

namespace tactus::fw::nrf {

// WS2812 LEDs driven by PWM0, whose DMA sends a whole frame without the processor.
class LedStrip {
 public:
  bool Attach(uint8_t header_pin, uint16_t count);
  // Skips the frame if the last one is still on the wire.
  void Show(std::span<const uint8_t> wire_bytes);

 private:
  enum class State : uint8_t { kDetached, kIdle, kStarted };

  Ws2812Sequence sequence_;
  State state_ = State::kDetached;
};

}  // namespace tactus::fw::nrf
