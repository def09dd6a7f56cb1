#pragma once

#include <cstdint>
#include <span>

#include "firmware/boards/nrf52840/ws2812.h"

namespace tactus::fw::nrf {

// WS2812 LEDs driven by PWM0, and a second strand by PWM1. Each plays its two sequences in a loop, and an interrupt
// refills the one that has just ended.
class LedStrip {
 public:
  // Once in a boot.
  bool Attach(const LedStrands& strands);
  // False while the last picture is still on the wire. The interrupt that ends it wakes the processor.
  bool Show(std::span<const uint8_t> wire_bytes);
  void OnInterrupt();

 private:
  Ws2812Stream stream_;
  size_t strands_ = 0;
};

// Sleeps until no picture is on the wire. Call it before anything that keeps interrupts waiting for more than 0.3 ms,
// as erasing flash does.
void AwaitLedRefills();

}  // namespace tactus::fw::nrf
