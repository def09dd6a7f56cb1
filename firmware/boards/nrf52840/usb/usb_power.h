#pragma once

#include <cstdint>

namespace tactus::fw::nrf {

// Follows the cable: brings the controller up and onto the bus when there is power, and down when there is none.
// It looks at levels, since a cable that was there before the boot raises no event.
class UsbPower {
 public:
  enum class State : uint8_t { kOff, kAwaitingController, kAwaitingRegulator, kAttached };

  UsbPower();
  State Poll();

 private:
  State state_ = State::kOff;
};

// Erratum 199: while a DMA transfer runs without this, the controller can miss requests.
void GuardUsbDma(bool running);

}  // namespace tactus::fw::nrf
