#include "firmware/boards/nrf52840/led_strip.h"

#include "firmware/boards/nrf52840/pins.h"
#include "firmware/boards/nrf52840/processor.h"

namespace tactus::fw::nrf {
namespace {

// PWM1 has the registers of PWM0, further on.
template <typename Name>
Name OfStrand(size_t strand, Name pwm0_name) {
  pwm0_name.address += strand * (Register("PWM1.ENABLE").address - Register("PWM0.ENABLE").address);
  return pwm0_name;
}

void AttachStrand(size_t strand, Pin pin) {
  const auto fields = [strand](Fields name) { return OfStrand(strand, name); };
  Configure(fields("PWM0.ENABLE ENABLE=Disabled"));
  pin.Drive(false);
  Configure(fields("PWM0.PSEL.OUT[0] PIN PORT CONNECT=Connected"), pin.number());
  Configure(fields("PWM0.MODE UPDOWN=Up"));
  Configure(fields("PWM0.PRESCALER PRESCALER=DIV_1"));
  Configure(fields("PWM0.COUNTERTOP COUNTERTOP"), Ws2812Stream::kTicksPerBit);
  Configure(fields("PWM0.DECODER LOAD=Common MODE=RefreshCount"));
  Configure(fields("PWM0.SEQ[0].REFRESH CNT=Continuous"));
  Configure(fields("PWM0.SEQ[1].REFRESH CNT=Continuous"));
  Configure(fields("PWM0.ENABLE ENABLE=Enabled"));
}

void StartStrand(size_t strand, const Ws2812Stream& stream) {
  Write(OfStrand<Register>(strand, "PWM0.SEQ[0].PTR"), AddressOf(stream.entries(strand, 0)));
  Write(OfStrand<Register>(strand, "PWM0.SEQ[1].PTR"), AddressOf(stream.entries(strand, 1)));
  Configure(OfStrand<Fields>(strand, "PWM0.SEQ[0].CNT CNT"), stream.entries_per_piece());
  Configure(OfStrand<Fields>(strand, "PWM0.SEQ[1].CNT CNT"), stream.entries_per_piece());
  Configure(OfStrand<Fields>(strand, "PWM0.LOOP CNT"), stream.pieces() / 2);
  Trigger(OfStrand<Register>(strand, "PWM0.TASKS_SEQSTART[0]"));
}

// The interrupts are on for just as long as a picture lasts.
bool IsPictureOnWire() { return Read("PWM0.INTEN") != 0; }

}  // namespace

bool LedStrip::Attach(const LedStrands& strands) {
  if (strands.pin >= kHeaderPins.size() || strands.second_pin.value_or(0) >= kHeaderPins.size()) return false;
  AttachStrand(0, kHeaderPins[strands.pin]);
  if (strands.second_pin) AttachStrand(1, kHeaderPins[*strands.second_pin]);
  strands_ = strands.second_pin ? 2 : 1;
  Write("PWM0.INTEN", 0);
  kLedInterrupt.Enable();
  return true;
}

// Between pictures a PWM repeats its last entry, which holds the line low.
bool LedStrip::Show(std::span<const uint8_t> wire_bytes) {
  if (strands_ == 0) return true;
  if (IsPictureOnWire()) return false;
  stream_.Begin(wire_bytes, strands_);
  stream_.EncodeNextPiece();
  stream_.EncodeNextPiece();
  for (const Register event :
       {Register("PWM0.EVENTS_SEQEND[0]"), Register("PWM0.EVENTS_SEQEND[1]"), Register("PWM0.EVENTS_LOOPSDONE")}) {
    Write(event, 0);
  }
  FinishMemoryAccesses();
  // PWM0 starts last, so that its events hold for both strands.
  for (size_t strand = strands_; strand-- > 0;) StartStrand(strand, stream_);
  Configure("PWM0.INTEN SEQEND0=Enabled SEQEND1=Enabled LOOPSDONE=Enabled");
  return true;
}

void LedStrip::OnInterrupt() {
  for (const Register ended : {Register("PWM0.EVENTS_SEQEND[0]"), Register("PWM0.EVENTS_SEQEND[1]")}) {
    if (TakeEvent(ended) && stream_.has_more()) stream_.EncodeNextPiece();
  }
  if (TakeEvent("PWM0.EVENTS_LOOPSDONE")) Write("PWM0.INTEN", 0);
}

// Masking closes the gap between looking and sleeping.
void AwaitLedRefills() {
  while (IsPictureOnWire()) {
    MaskInterrupts();
    if (IsPictureOnWire()) WaitForInterrupt();
    UnmaskInterrupts();
  }
}

}  // namespace tactus::fw::nrf
