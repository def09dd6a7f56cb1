#pragma once

#include <array>

#include "firmware/boards/nrf52840/battery.h"
#include "firmware/boards/nrf52840/flash_pages.h"
#include "firmware/boards/nrf52840/led_strip.h"
#include "firmware/boards/nrf52840/microphone.h"
#include "firmware/boards/nrf52840/usb/usb_serial.h"
#include "firmware/platform/board.h"

namespace tactus::fw::nrf {

// The Seeed XIAO nRF52840 Sense.
class XiaoBoard final : public Board {
 public:
  XiaoBoard();

  // The board's own share of the main loop. False when there was nothing to do.
  bool Poll();
  // Until there is sound or USB traffic.
  void Sleep();
  void CountFrame(uint32_t cycles);
  Microphone& microphone() { return microphone_; }

  AudioBlock TakeAudio() override { return microphone_.queue().Take(); }
  void SetMicGain(uint8_t gain) override { Microphone::SetGain(gain); }
  SampleTime Now() override { return microphone_.Now(); }
  size_t ReadSerial(std::span<char> bytes) override { return usb_.Receive(bytes); }
  size_t WriteSerial(std::string_view bytes) override { return usb_.Transmit(bytes); }
  bool ConfigureLeds(const LedStrands& strands) override { return leds_.Attach(strands); }
  void ShowLeds(std::span<const uint8_t> wire_bytes) override { leds_.Show(wire_bytes); }
  BatteryReading ReadBattery() override { return battery_.Measure(); }
  void SetFastCharge(bool enabled) override { Battery::SetFastCharge(enabled); }
  Flash& flash() override { return flash_pages_; }
  std::string_view serial_number() const override { return {serial_number_.data(), serial_number_.size()}; }
  BoardHealth health() const override { return health_; }
  [[noreturn]] void Reboot(RebootTarget target) override;

 private:
  std::array<char, 16> serial_number_;
  BoardHealth health_;
  bool stable_ = false;
  Battery battery_;
  Microphone microphone_;
  LedStrip leds_;
  FlashPages flash_pages_;
  UsbSerial usb_;
};

}  // namespace tactus::fw::nrf
