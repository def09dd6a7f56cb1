#include "firmware/boards/nrf52840/led_strip.h"

#include "firmware/boards/nrf52840/pins.h"

namespace tactus::fw::nrf {

bool LedStrip::Attach(uint8_t header_pin, uint16_t count) {
  if (header_pin >= kHeaderPins.size() || count > Ws2812Sequence::kMaxLeds) return false;
  if (state_ == State::kStarted) {
    Trigger("PWM0.TASKS_STOP");
    AwaitEvent("PWM0.EVENTS_STOPPED");
  }
  Configure("PWM0.ENABLE ENABLE=Disabled");
  kHeaderPins[header_pin].Drive(false);
  Configure("PWM0.PSEL.OUT[0] PIN PORT CONNECT=Connected", kHeaderPins[header_pin].number());
  Configure("PWM0.MODE UPDOWN=Up");
  Configure("PWM0.PRESCALER PRESCALER=DIV_1");
  Configure("PWM0.COUNTERTOP COUNTERTOP", Ws2812Sequence::kTicksPerBit);
  Configure("PWM0.DECODER LOAD=Common MODE=RefreshCount");
  Configure("PWM0.LOOP CNT=Disabled");
  Configure("PWM0.SEQ[0].REFRESH CNT=Continuous");
  Write("PWM0.SEQ[0].PTR", AddressOf(sequence_.entries()));
  Write("PWM0.EVENTS_SEQEND[0]", 0);
  Configure("PWM0.ENABLE ENABLE=Enabled");
  state_ = State::kIdle;
  return true;
}

// Between frames the PWM repeats its last entry, which holds the line low.
void LedStrip::Show(std::span<const uint8_t> wire_bytes) {
  if (state_ == State::kDetached) return;
  if (state_ == State::kStarted && !TakeEvent("PWM0.EVENTS_SEQEND[0]")) return;
  Configure("PWM0.SEQ[0].CNT CNT", sequence_.Encode(wire_bytes));
  Trigger("PWM0.TASKS_SEQSTART[0]");
  state_ = State::kStarted;
}

}  // namespace tactus::fw::nrf
