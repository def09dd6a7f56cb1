#pragma once

#include <array>
#include <optional>

#include "firmware/boards/nrf52840/battery.h"
#include "firmware/boards/nrf52840/flash_pages.h"
#include "firmware/boards/nrf52840/led_strip.h"
#include "firmware/boards/nrf52840/microphone.h"
#include "firmware/boards/nrf52840/pins.h"
#include "firmware/boards/nrf52840/usb/usb_serial.h"
#include "firmware/platform/board.h"

namespace tactus::fw::nrf {

// The Seeed XIAO nRF52840 Sense.
class XiaoBoard final : public Board {
 public:
  XiaoBoard();

  // The board's own share of the main loop. False when there was nothing to do.
  bool Poll();
  // Until there is sound, USB traffic, or a piece of a picture to make.
  void Sleep();
  // The cycles of hearing and of drawing count towards the latest frame.
  void BeginCountingFrame();
  void CountCycles(uint32_t cycles);
  LedStrip& leds() { return leds_; }
  Microphone& microphone() { return microphone_; }

  AudioBlock TakeAudio() override { return microphone_.queue().Take(); }
  void SetMicGain(uint8_t gain) override { Microphone::SetGain(gain); }
  SampleTime Now() override { return microphone_.Now(); }
  size_t ReadSerial(std::span<char> bytes) override { return usb_.Receive(bytes); }
  size_t WriteSerial(std::string_view bytes) override { return usb_.Transmit(bytes); }
  bool ConfigureLeds(const LedStrands& strands) override { return leds_.Attach(strands); }
  bool ShowLeds(std::span<const uint8_t> wire_bytes) override { return leds_.Show(wire_bytes); }
  void WatchButton(uint8_t pin) override { button_.emplace(kHeaderPins[pin]).Watch(); }
  bool ButtonStayedDown() override { return button_ && button_->StayedLow(); }
  BatteryReading ReadBattery() override { return battery_.Measure(); }
  void SetFastCharge(bool enabled) override { Battery::SetFastCharge(enabled); }
  Flash& flash() override { return flash_pages_; }
  std::string_view serial_number() const override { return {serial_number_.data(), serial_number_.size()}; }
  BoardHealth health() const override { return health_; }
  [[noreturn]] void Reboot(RebootTarget target) override;

 private:
  std::array<char, 16> serial_number_;
  BoardHealth health_;
  uint32_t cycles_of_frame_ = 0;
  std::optional<Pin> button_;
  bool stable_ = false;
  Battery battery_;
  Microphone microphone_;
  LedStrip leds_;
  FlashPages flash_pages_;
  UsbSerial usb_;
};

}  // namespace tactus::fw::nrf
